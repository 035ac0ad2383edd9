// The closed form of a curve of matrices, from the starting phases.
import { apartFromBudget } from '../../algebra/budget.js';
import { Evaluator, Precisions } from '../../algebra/evaluate/evaluator.js';
import { type Expr, ZERO, apply, sum, difference, call } from '../../algebra/expr/expr.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import type { PoleSum } from '../../algebra/fractions/pole-sum.js';
import { writePoles } from '../../algebra/fractions/write-poles.js';
import { Samples } from '../../algebra/normal/samples.js';
import { overDiscs, overScalars } from '../../algebra/scalar/matrices.js';
import { Scalar, type Domain } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt, inaccurate, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import type { RationalTransform } from '../../inversion/exact/rational-transform.js';
import { type DiscOperations, correctBits } from '../../numeric/disc.js';
import type { Element } from '../../numeric/field.js';
import type { LongDisc } from '../../numeric/long-disc.js';
import { type Matrix, range } from '../../numeric/matrix.js';
import type { Pair } from '../rules/pair.js';
import type { LayeredPhases } from './layered-phases.js';
import { type Reading, type Term, type ExactOrDiscs, rootsPair } from './roots-pair.js';

/** A curve that is made of a pair, in whatever numbers that has. */
export type OfPair = <T extends Element<T>>(pair: Pair<Matrix<T>, Reading>) => (x: Reading) => Matrix<T>;

/** With symbols, a closed form that takes more symbolic work than this, a few seconds, waits for their values. */
const MOST_WORK = 1_500_000;
/** The precisions at which coefficients are sought, until each has as many correct bits as a double, and some to spare. */
const BITS = { first: 128, most: 4096, wanted: 64 };

/** Its coefficients have values at any precision, and no formula. */
class SolvedForm extends ClosedForm {
  readonly keepsNames = true;
  readonly hasNoFormulas = true;
}

const termsOf = ({ layers }: LayeredPhases): Term[] =>
  layers.flatMap(({ roots }, layer) =>
    [...roots.left, ...roots.right].flatMap((root) => range(root.power).map((power) => ({ layer, root, power }))),
  );

function coefficientsOf<T extends Element<T>>(
  numbers: ExactOrDiscs<T>,
  layered: LayeredPhases,
  discount: Scalar,
  make: OfPair,
): Map<string, T> {
  const [curve, start] = [make(rootsPair(numbers, layered, discount)), layered.states.model.start.map(numbers.of)];
  const sumOf = (entries: readonly T[]): T => entries.reduce((all, entry) => all.add(entry), numbers.zero);
  const fromStart = (value: Matrix<T>): T =>
    sumOf(value.rows.flatMap((row, i) => (start[i].isZero() ? [] : start[i].mul(sumOf(row)))));
  return new Map(termsOf(layered).map((term) => [keyOf(term), fromStart(curve(term))]));
}

const keyOf = ({ layer, root, power }: Term): string => `${layer} ${root.at.key} ${power}`;

/**
 * Without those that are zero, as the terms of states that the result does not see are. Such a one holds zero at two precisions, and
 * narrows with the second.
 */
function refinedCoefficients(solvedAt: (bits: number) => Map<string, LongDisc>): Map<string, LongDisc> {
  for (let [bits, before] = [BITS.first, new Map<string, LongDisc>()]; bits <= BITS.most; bits *= 2) {
    const found = solvedAt(bits);
    const isZero = (key: string, disc: LongDisc): boolean =>
      disc.isZero() ||
      (correctBits(disc) <= 0 &&
        (before.get(key)?.logRadius() ?? Infinity) < Infinity &&
        disc.logRadius() < (before.get(key)?.logRadius() ?? 0) - BITS.wanted);
    const others = [...found].filter(([key, disc]) => !isZero(key, disc));
    if (others.every(([, disc]) => correctBits(disc) >= BITS.wanted)) return new Map(others);
    before = found;
  }
  throw inaccurate('the conditions at zero and at the top do not fix the result');
}

/** The sum of the starting row, as a formula at x. Undefined if symbols make that too much work. */
export function closedPhases(
  layered: LayeredPhases,
  discount: Scalar,
  symbolFree: boolean,
  { conditions }: Context,
  make: OfPair,
): ((x: Expr) => Expr) | undefined {
  const solvedBy = <T extends DiscOperations<T>>(evaluator: Evaluator<T>): Map<string, T> =>
    coefficientsOf({ ...overDiscs(evaluator), of: (value) => evaluator.of(value) }, layered, discount, make);
  const samples = new Samples(conditions.assumptions);
  const inSymbols = (): Map<string, Scalar> =>
    coefficientsOf(
      { ...overScalars((value) => samples.vanishes(value)), of: (value) => value },
      layered,
      discount,
      make,
    );
  const exact = symbolFree ? undefined : attempt(() => apartFromBudget(inSymbols, MOST_WORK), 'limit');
  if (!symbolFree && !exact) return undefined;
  const fine = exact ? undefined : refinedCoefficients((bits) => solvedBy(new Precisions().long(bits)));
  const inDiscs = <T extends DiscOperations<T>>(evaluator: Evaluator<T>): Map<string, T> =>
    evaluator.once(make, () =>
      fine && evaluator.arithmetic.bits <= BITS.first
        ? new Map([...fine].map(([key, disc]) => [key, evaluator.arithmetic.convert(disc)]))
        : solvedBy(evaluator),
    );
  const vanishes = (term: Term): boolean =>
    fine ? !fine.has(keyOf(term)) : samples.vanishes(exact?.get(keyOf(term)) ?? Scalar.zero);
  const kept = termsOf(layered).filter((term) => !vanishes(term));
  const sumOver = (layer: number, roots: readonly Factor[]): ((x: Expr) => Expr) => {
    const poles = <T>(coefficients: Map<string, T>, zero: T): PoleSum<T> =>
      roots.flatMap((root) => {
        const own = kept.filter((term) => term.layer === layer && term.root === root);
        const powers = range(Math.max(-1, ...own.map(({ power }) => power)) + 1);
        return own.length > 0
          ? {
              at: root.at,
              coefficients: powers.map((power) => coefficients.get(keyOf({ layer, root, power })) ?? zero),
            }
          : [];
      });
    if (exact) return (x) => writePoles(poles(exact, Scalar.zero), x);
    if (!kept.some((term) => term.layer === layer && roots.includes(term.root))) return () => ZERO;
    const build: RationalTransform = <T extends Element<T>>(domain: Domain<T>) => {
      if (!(domain instanceof Evaluator))
        throw unsupported('the coefficients of this result have values, but no formulas');
      return { factors: [], polynomial: [], poles: poles(inDiscs(domain) as Map<string, T>, domain.zero) };
    };
    const form = new SolvedForm(build, true, (coefficient) => [
      [coefficient, ' is found from the conditions at zero, and from those of the rules'],
    ]);
    return (x) => apply(form, x);
  };
  const pieces = layered.layers.map(({ roots, from, anchor }, layer) => {
    const sums = [roots.left, roots.right].map((own, side) => ({
      at: sumOver(layer, own),
      origin: toExpr(side ? anchor : from),
    }));
    return (x: Expr): Expr => sum(...sums.map(({ at, origin }) => at(difference(x, origin))));
  });
  return (x) =>
    pieces
      .map((piece) => piece(x))
      .reduceRight((above, piece, k) => call('if', call('<', x, toExpr(layered.layers[k + 1].from)), piece, above));
}
