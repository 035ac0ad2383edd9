// An exponent as rates times lengths: −(ρ + R)(b − u).
import { type Expr, looksNegative, number, product, termsOf } from '../expr/expr.js';
import { shortest, sizeOf } from '../expr/size.js';
import type { Indeterminate } from '../scalar/multivariate.js';
import { Scalar } from '../scalar/scalar.js';
import { dependsOn, holdsIndeterminate } from '../scalar/substitute.js';
import { positiveFirst, termsIn, toExpr, toSpreadExpr } from '../scalar/to-expr.js';

interface Summand {
  readonly rate: Scalar;
  readonly length: Scalar;
}

/** Joins the summands in which one part is the same up to its sign. */
function gathered(summands: readonly Summand[], same: keyof Summand): Summand[] {
  const other = same === 'rate' ? 'length' : 'rate';
  const joined: Summand[] = [];
  for (const next of summands) {
    const k = joined.findIndex((known) => known[same].equals(next[same]) || known[same].equals(next[same].neg()));
    if (k < 0) joined.push(next);
    else
      joined[k] = {
        ...joined[k],
        [other]: joined[k][other].add(joined[k][same].equals(next[same]) ? next[other] : next[other].neg()),
      };
  }
  return joined;
}

/** `lengths` are what may be lengths, the variables first. `signOf` need not be certain: it decides only where a minus stands. */
export function writeExponent(
  exponent: Scalar,
  lengths: readonly Indeterminate[],
  signOf: (value: Scalar) => number,
): Expr {
  const summands: Summand[] = [];
  let rest = exponent;
  for (const indeterminate of lengths) {
    if (!holdsIndeterminate(rest, indeterminate)) continue;
    const length = Scalar.fromIndeterminate(indeterminate);
    const rate = Scalar.ratio(rest.numerator.derivative(indeterminate), rest.denominator);
    const offset = rest.sub(rate.mul(length));
    if ([rate, offset].some((part) => holdsIndeterminate(part, indeterminate) || dependsOn(part, indeterminate.key)))
      continue;
    summands.push({ rate, length });
    rest = offset;
  }
  if (summands.length === 0) return toExpr(exponent);
  const shift = rest.div(summands[0].rate);
  if (shift.fraction ?? (shift.bareIndeterminate ?? shift.neg().bareIndeterminate)?.expr.kind === 'symbol')
    [summands[0], rest] = [{ ...summands[0], length: summands[0].length.add(shift) }, Scalar.zero];
  const written = (some: readonly Summand[]): Expr => {
    const terms = some
      .filter(({ rate, length }) => !rate.mul(length).isZero())
      .map(({ rate, length }) => {
        const [a, b] = [signOf(rate) < 0, signOf(length) < 0];
        const span = b ? length.neg() : length;
        const parts = termsIn(span).map(toExpr);
        return product(number(a === b ? 1 : -1), toSpreadExpr(a ? rate.neg() : rate), positiveFirst(parts));
      });
    return positiveFirst([...terms, ...termsOf(toSpreadExpr(rest))]);
  };
  const byMonomials = summands.flatMap(({ rate, length }) => termsIn(rate).map((term) => ({ rate: term, length })));
  const byRates = gathered(gathered(byMonomials, 'rate'), 'length');
  const best = shortest(written(gathered(summands, 'rate')), written(byRates));
  const whole = toExpr(exponent);
  return sizeOf(whole) < sizeOf(best) - 3 && looksNegative(whole) === looksNegative(best) ? whole : best;
}
