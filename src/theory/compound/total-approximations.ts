// The classical approximations of the total claims, from its mean, deviation and skewness.
import { signOf } from '../../algebra/evaluate/evaluator.js';
import {
  call,
  Constant,
  difference,
  exp,
  type Expr,
  HALF,
  isSymbolFree,
  named,
  negative,
  number,
  ONE,
  power,
  product,
  quotient,
  squareRoot,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid } from '../../errors.js';
import { X } from '../text/notation.js';

export const TOTAL_APPROXIMATIONS = ['normal', 'normal-power', 'translated-gamma'] as const;

/** Those that are finite. */
export interface TotalMoments {
  readonly mean?: Constant;
  readonly sd?: Constant;
  readonly skewness?: Constant;
}

/** From the first three cumulants. */
export function momentsFrom([first, second, third]: readonly (Scalar | undefined)[]): TotalMoments {
  const constant = (stem: string, meaning: string, definition: Expr): Constant =>
    new Constant({ stem, meaning, symbolFree: isSymbolFree(definition), definition: () => definition });
  const [variance, hasSpread] = [second && toExpr(second), second && signOf(second) !== 0];
  return {
    mean: first && constant('mean', 'the mean', toExpr(first)),
    sd: variance && constant('sd', 'the standard deviation', hasSpread ? squareRoot(variance) : ZERO),
    skewness:
      third && second && variance && hasSpread
        ? constant(
            'skewness',
            'the skewness',
            signOf(third) === 1 && !third.symbolFree
              ? squareRoot(toExpr(third.pow(2).div(second.pow(3))))
              : quotient(toExpr(third), power(variance, 1.5)),
          )
        : undefined,
  };
}

/** The density, the survival function and the stop-loss premium, as formulas in x. */
export interface ApproximateTotal {
  readonly sentence: string;
  readonly tails: readonly [Expr, Expr, Expr];
}

const normalTail = (y: Expr): Expr => product(HALF, call('erfc', quotient(y, squareRoot(number(2)))));
const normalDensity = (y: Expr): Expr =>
  quotient(exp(product(number(-0.5), power(y, 2))), squareRoot(product(number(2), call('pi'))));

export function approximateTotal(name: (typeof TOTAL_APPROXIMATIONS)[number], moments: TotalMoments): ApproximateTotal {
  const needed = (key: keyof TotalMoments): Expr => {
    const moment = moments[key];
    if (!moment) throw invalid(`${name} needs the ${key} of the total, which is not finite`, 'approximation');
    if (key !== 'mean' && moment.symbolFree && signOf(Scalar.fromConstant(moment)) !== 1)
      throw invalid(`${name} needs a positive ${key}`, 'approximation');
    return named(moment);
  };
  const [mean, sd] = [needed('mean'), needed('sd')];
  const z = quotient(difference(X, mean), sd);
  if (name === 'normal')
    return {
      sentence: 'The total is taken as normal, with its own mean and variance.',
      tails: [
        quotient(normalDensity(z), sd),
        normalTail(z),
        product(sd, difference(normalDensity(z), product(z, normalTail(z)))),
      ],
    };
  const skewness = needed('skewness');
  // Each starts at some amount, below which all of the total lies above x.
  const from = (inside: Expr, [density, survival, stopLoss]: readonly Expr[]): ApproximateTotal['tails'] => [
    call('if', inside, density, ZERO),
    call('if', inside, survival, ONE),
    call('if', inside, stopLoss, difference(mean, X)),
  ];
  if (name === 'normal-power') {
    const radicand = sum(product(number(9), power(skewness, -2)), ONE, quotient(product(number(6), z), skewness));
    const y = difference(squareRoot(radicand), quotient(number(3), skewness));
    const bent = (divisor: number): Expr => sum(ONE, quotient(product(skewness, y), number(divisor)));
    return {
      sentence:
        'The standardised total is taken as Y + (Y² − 1) times a sixth of its skewness, for a standard normal Y.',
      tails: from(call('>', radicand, ZERO), [
        quotient(normalDensity(y), product(sd, bent(3))),
        normalTail(y),
        product(sd, difference(product(bent(6), normalDensity(y)), product(z, normalTail(y)))),
      ]),
    };
  }
  const [shape, rate] = [product(number(4), power(skewness, -2)), quotient(number(2), product(skewness, sd))];
  const y = sum(shape, quotient(product(number(2), z), skewness));
  const upper = (order: Expr): Expr => quotient(call('upperGamma', order, y), call('gamma', shape));
  return {
    sentence: 'The total is taken as a gamma amount plus a constant, with its own mean, variance and skewness.',
    tails: from(call('>', y, ZERO), [
      quotient(product(rate, power(y, difference(shape, ONE)), exp(negative(y))), call('gamma', shape)),
      upper(shape),
      quotient(difference(upper(sum(shape, ONE)), product(y, upper(shape))), rate),
    ]),
  };
}
