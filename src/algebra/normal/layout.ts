// A quotient of exponential polynomials as a textbook sets it, and so that doubles can evaluate it.
import { beyondLimit } from '../../errors.js';
import { cached } from '../../lazy.js';
import { signOf } from '../evaluate/evaluator.js';
import {
  call,
  exp,
  type Expr,
  factorsOf,
  isCall,
  looksNegative,
  nodesOf,
  power,
  product,
  sum,
  termsOf,
  ZERO,
} from '../expr/expr.js';
import { shortest, sizeOf } from '../expr/size.js';
import { isGreek } from '../expr/symbol-names.js';
import { I, imaginaryPart, isComplex, realPart } from '../scalar/functions.js';
import { gcd, type Power } from '../scalar/multivariate-gcd.js';
import type { Indeterminate } from '../scalar/multivariate.js';
import { Scalar, total } from '../scalar/scalar.js';
import { asLinear, dependsOn, indeterminateOf, termCount } from '../scalar/substitute.js';
import { commonSign, positiveFirst, toExpr } from '../scalar/to-expr.js';
import type { ExpQuotient } from './exp-quotient.js';
import { type ExpSum, type ExpTerm, scaledSum, timesTerm, UNIT_TERM } from './exp-sum.js';
import type { Samples } from './samples.js';
import { writeExponent } from './write-exponent.js';

export interface Setting {
  readonly variables: readonly string[];
  readonly samples: Samples;
  /** The values of an exponent at places where the formula holds. */
  readonly sizes: (exponent: Scalar) => number[];
  readonly ones: readonly Scalar[];
  /** Whether no exponential may overflow, not even in a denominator, where the result would still be right. */
  readonly guarded: boolean;
  /** May put a name in place of a long coefficient. */
  readonly name: (coefficient: Expr) => Expr;
}

/** A factor is taken out of a sum of terms only if that shortens it by so many marks: the terms are what a reader looks for. */
const WORTH_A_BRACKET = 9;

/** The positive real factor that leaves the terms without denominators and without a common divisor. */
function contentOf(terms: ExpSum): ExpTerm {
  const common = (values: readonly Scalar[]): Scalar =>
    Scalar.ratio(
      values.map(({ numerator }) => numerator).reduce(gcd),
      values.map(({ denominator }) => denominator).reduce((all, next) => all.mul(next.without(gcd(all, next)))),
    );
  const parts = terms
    .flatMap(({ coefficient }) => [realPart(coefficient), imaginaryPart(coefficient)])
    .filter((part) => !part.isZero());
  return { coefficient: common(parts), shape: common(terms.map(({ shape }) => shape)), exponent: Scalar.zero };
}

export class Layout {
  constructor(private readonly setting: Setting) {}

  /** The shortest spelling that the relations between the roots give. */
  private spelt(value: Scalar): Expr {
    const best = cached(this.shortened, value.key, () => this.shortestEqual(value));
    return dependsOn(best, ...this.setting.variables) ? toExpr(best) : this.setting.name(toExpr(best));
  }

  private readonly shortened = new Map<string, Scalar>();
  private readonly exponents = new Map<string, Expr>();

  private shortestEqual(value: Scalar): Scalar {
    let best = value;
    for (let improved = !value.fraction; improved;) {
      improved = false;
      for (const one of this.setting.ones) {
        for (const next of [best.mul(one), best.div(one)]) {
          if (termCount(next) <= termCount(best) && sizeOf(toExpr(next)) < sizeOf(toExpr(best)))
            [best, improved] = [next, true];
        }
      }
    }
    return best;
  }

  /** The symbols that stand in coefficients, and so are no lengths. */
  private readonly parameters = new Set<string>();

  private signOf(value: Scalar): number {
    return signOf(value) ?? Math.sign(this.setting.sizes(value)[0] ?? this.setting.samples.valueOf(value).re);
  }

  private exponent(value: Scalar): Expr {
    return cached(this.exponents, `${this.parameters.size} ${value.key}`, () => this.writtenExponent(value));
  }

  private writtenExponent(value: Scalar): Expr {
    const mayBeLength = ({ expr }: Indeterminate): boolean =>
      expr.kind === 'symbol' ? !isGreek(expr.name) : expr.kind === 'constant' && expr.constant.spec.isLength === true;
    const candidates = value.indeterminates.filter(mayBeLength);
    // What multiplies roots alone is a length, even if it stands in a coefficient too.
    const lengths = candidates.filter(
      ({ key }) =>
        !this.parameters.has(key) ||
        value.indeterminates.every((other) => other.key === key || other.expr.kind === 'constant'),
    );
    const variables = this.setting.variables.map(indeterminateOf);
    return writeExponent(
      value,
      [...variables, ...lengths.filter(({ key }) => !this.setting.variables.includes(key))],
      (part) => this.signOf(part),
    );
  }

  /** The real exponent that is greatest at all sampled places, or else at most of them. */
  private dominant(terms: ExpSum): { exponent: Scalar; isSure: boolean } {
    const exponents = [...new Map(terms.map(({ exponent }) => [realPart(exponent).key, realPart(exponent)])).values()];
    const sizes = exponents.map(this.setting.sizes);
    const wins = sizes.map((own) => own.filter((size, k) => sizes.every((other) => size >= other[k])).length);
    const most = Math.max(...wins);
    return {
      exponent: exponents[wins.indexOf(most)],
      isSure: exponents.length === 1 || (most > 0 && most === sizes[0].length),
    };
  }

  /** Terms with one real exponent: a polynomial, and waves. */
  private amplitude(terms: ExpSum): Expr {
    const { variables } = this.setting;
    const polynomial = (some: ExpSum, part: (c: Scalar) => Scalar): Expr => {
      const pairs = some.map(({ coefficient, shape }) => [part(coefficient), shape]).filter(([c]) => !c.isZero());
      const apart = sum(...pairs.map(([c, shape]) => product(this.spelt(c), toExpr(shape))));
      const isShort =
        pairs.length > 1 && pairs.reduce((count, [c]) => count + termCount(c), 0) <= 12 && variables.length > 0;
      return isShort ? shortest(apart, this.spelt(total(pairs.map(([c, shape]) => c.mul(shape))))) : apart;
    };
    const waves = groupsOf(terms, ({ exponent }) => imaginaryPart(exponent)).map(([angle, some]) => {
      if (angle.isZero()) return polynomial(some, (c) => c);
      // A real function has its waves in conjugate pairs, of which one stands for both.
      if (this.signOf(angle) < 0) return ZERO;
      const [turn, two] = [this.exponent(angle), Scalar.fromNumber(2)];
      return sum(
        product(
          polynomial(some, (c) => realPart(c).mul(two)),
          call('cos', turn),
        ),
        product(
          polynomial(some, (c) => imaginaryPart(c).mul(two).neg()),
          call('sin', turn),
        ),
      );
    });
    return commonSign(sum(...waves));
  }

  /** Term by term, the largest first. Constant terms are gathered before a variable's exponential where neither can overflow. */
  private flat(terms: ExpSum, gathers = true): Expr {
    const { sizes, variables } = this.setting;
    const offsetOf = (exponent: Scalar): Scalar => asLinear(exponent, variables)?.offset ?? Scalar.zero;
    const varying = ({ exponent }: ExpTerm): Scalar => {
      const whole = realPart(exponent);
      const moving = whole.sub(offsetOf(whole));
      return gathers &&
        !moving.isZero() &&
        [moving, offsetOf(whole)].every((part) => sizes(part).every((size) => size <= 0))
        ? moving
        : whole;
    };
    const size = (exponent: Scalar): number => sizes(exponent)[0] ?? 0;
    const groups = groupsOf(terms, varying);
    const isOrdered = groups.every(([a]) =>
      groups.every(([b]) => sizes(a).every((x, k) => x >= sizes(b)[k] === size(a) >= size(b))),
    );
    if (isOrdered) groups.sort(([a], [b]) => size(b) - size(a));
    const written = groups.map(([moving, some]) => {
      const real = groupsOf(some, ({ exponent }) => realPart(exponent));
      if (real.length === 1) return joined(this.amplitude(some), exp(this.exponent(real[0][0])));
      const content = { ...contentOf(some), exponent: moving };
      return joined(
        product(
          this.amplitude([content].map((term) => ({ ...term, exponent: Scalar.zero }))),
          this.flat(scaledSum(some, content, -1), false),
        ),
        exp(this.exponent(moving)),
      );
    });
    return written.length > 0 && looksNegative(termsOf(written[0])[0])
      ? positiveFirst(written.flatMap(termsOf))
      : sum(...written);
  }

  private assembled(unit: ExpTerm, factors: readonly Power<ExpSum>[]): Expr {
    const sums = factors.map(({ base, power: count }) => power(this.flat(base), count));
    return product(this.spelt(unit.coefficient), toExpr(unit.shape), ...sums, exp(this.exponent(unit.exponent)));
  }

  /**
   * Each sum gives up its content and its largest exponential, so that what is left of it is bounded. The one exponential
   * that remains has the size of the result. It stands in front, or goes back into a sum.
   */
  write(quotient: ExpQuotient): Expr {
    let { unit } = quotient;
    if (unit.coefficient.isZero()) return ZERO;
    if (quotient.factors.some(({ base }) => !this.isReal(base)) || !this.isReal([unit]))
      throw beyondLimit('the factors are not real');
    for (const { coefficient } of [unit, ...quotient.factors.flatMap(({ base }) => base)])
      for (const { key } of coefficient.indeterminates) this.parameters.add(key);
    const factors = quotient.factors.map(({ base, power }) => {
      const { exponent, isSure } = this.dominant(base);
      const content = { ...contentOf(base), exponent };
      const lead = base.find((term) => realPart(term.exponent).equals(exponent)) ?? base[0];
      const isNegative = this.setting.samples.valueOf(lead.coefficient.div(content.coefficient)).re < 0;
      const taken = { ...content, coefficient: isNegative ? content.coefficient.neg() : content.coefficient };
      unit = timesTerm(unit, taken, power);
      return { base: scaledSum(base, taken, -1), power, isSure };
    });
    // A minus sign in front goes into a difference.
    const hasMinus = ({ coefficient }: ExpTerm): boolean => looksNegative(toExpr(coefficient));
    const turned = factors.find(({ base, power }) => power === 1 && base.some(hasMinus));
    if (turned && hasMinus(unit)) {
      const minus = { ...UNIT_TERM, coefficient: Scalar.one.neg() };
      [unit, turned.base] = [timesTerm(unit, minus), scaledSum(turned.base, minus)];
    }
    const movedInto = (k: number, moved: ExpTerm): Expr =>
      this.assembled(
        timesTerm(unit, moved, -1),
        factors.with(k, { ...factors[k], base: scaledSum(factors[k].base, moved, factors[k].power) }),
      );
    const growth = { ...UNIT_TERM, exponent: unit.exponent };
    const growing = factors.filter(({ base }) => base.some(({ exponent }) => !exponent.isZero()));
    const above = growing.filter(({ power }) => power > 0);
    const taker = factors.indexOf(
      above.find(({ power, isSure }) => power === 1 && !isSure) ?? above.findLast(({ power }) => power === 1)!,
    );
    const choices = [
      ...(taker >= 0 ? [movedInto(taker, growth)] : []),
      ...(taker < 0 || factors[taker].isSure ? [this.assembled(unit, factors)] : []),
      ...(!this.setting.guarded && growing.length === 1 && growing[0].power === -1
        ? [movedInto(factors.indexOf(growing[0]), growth)]
        : []),
    ];
    const best = shortest(...choices);
    if (factors.length !== 1 || factors[0].power !== 1) return best;
    const termwise = this.flat(scaledSum(factors[0].base, unit));
    const isRepeated = !unit.coefficient.fraction && factors[0].base.every(({ coefficient }) => coefficient.fraction);
    return sizeOf(termwise) <= sizeOf(best) + (isRepeated ? 0 : WORTH_A_BRACKET) ? termwise : best;
  }

  /** Whether each wave has its conjugate, as `amplitude` takes for granted. */
  private isReal(terms: ExpSum): boolean {
    const keys = new Set(terms.map(({ exponent }) => exponent.key));
    return terms.every(
      ({ exponent }) => !isComplex(exponent) || keys.has(realPart(exponent).sub(imaginaryPart(exponent).mul(I)).key),
    );
  }

  /** A sum as it stands, with no search for a short form. */
  plain(terms: ExpSum): Expr {
    return this.flat(terms, false);
  }
}

/** The amplitude before its exponential, and waves after it. */
function joined(amplitude: Expr, exponential: Expr): Expr {
  const isWave = (factor: Expr): boolean =>
    [...nodesOf(factor)].some((node) => isCall(node, 'cos') || isCall(node, 'sin'));
  return product(
    ...factorsOf(amplitude).filter((factor) => !isWave(factor)),
    exponential,
    ...factorsOf(amplitude).filter(isWave),
  );
}

function groupsOf(terms: ExpSum, label: (term: ExpTerm) => Scalar): [Scalar, ExpTerm[]][] {
  const groups = new Map<string, [Scalar, ExpTerm[]]>();
  for (const term of terms) cached(groups, label(term).key, (): [Scalar, ExpTerm[]] => [label(term), []])[1].push(term);
  return [...groups.values()];
}
