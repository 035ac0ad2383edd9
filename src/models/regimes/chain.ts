// The Markov chain of the regimes: its checks, and its law in the long run.

import { Conditions, requireNonNegative, shown } from '../../algebra/assumptions.js';
import { signOf } from '../../algebra/evaluate/evaluator.js';
import { call, number } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { exactMatrix } from '../../algebra/scalar/matrices.js';
import { Scalar, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid } from '../../errors.js';
import { range } from '../../numeric/matrix.js';

type Rows = readonly (readonly Scalar[])[];

export function checkGenerator(rows: Rows, conditions: Conditions): void {
  rows.forEach((row, i) => {
    row.forEach(
      (rate, j) =>
        i === j || rate.isZero() || requireNonNegative(rate, `the rate from regime ${i + 1} to ${j + 1}`, conditions),
    );
    const excess = total([...row]);
    if (!excess.isZero() && !(excess.symbolFree && signOf(excess) === 0))
      throw invalid(`each row must sum to 0, but row ${i + 1} sums to ${shown(excess)}`);
  });
}

/** For each regime, those that can follow it, itself among them. */
export const followersOf = (rows: Rows): Set<number>[] =>
  rows.map((_, start) => {
    const reached = new Set([start]);
    for (const i of reached) rows[i].forEach((rate, j) => rate.isZero() || reached.add(j));
    return reached;
  });

/** The sets of regimes that are never left. */
export function closedClasses(rows: Rows): number[][] {
  const followers = followersOf(rows);
  return followers.flatMap((own, i) => ([...own].every((j) => j >= i && followers[j].has(i)) ? [[...own]] : []));
}

/** The share of the time in each regime, in the long run from this start. Without one, there must be a single closed class. */
export function longRunLaw(rows: Rows, start?: readonly Scalar[]): Scalar[] {
  const [generator, classes] = [exactMatrix(rows), closedClasses(rows)];
  const passing = range(rows.length).filter((i) => !classes.flat().includes(i));
  const law = rows.map(() => Scalar.zero);
  for (const members of classes) {
    // π Q = 0, with one equation replaced by π 1 = 1.
    const balance = exactMatrix(members.map((j, k) => members.map((i) => (k === 0 ? Scalar.one : rows[i][j]))));
    const within = balance.solve(exactMatrix(members.map((_, k) => [k === 0 ? Scalar.one : Scalar.zero])));
    const into = exactMatrix(
      passing.map((i) => [total(members.map((j) => rows[i][j])).neg()]),
      1,
    );
    const absorbed = generator.pick(passing, passing).solve(into);
    const chance =
      start && classes.length > 1
        ? total([...members.map((i) => start[i]), ...passing.map((i, k) => start[i].mul(absorbed.at(k, 0)))])
        : Scalar.one;
    members.forEach((i, k) => (law[i] = chance.mul(within.at(k, 0))));
  }
  return law;
}

/** 1 at the place with this number, counted from 1, and 0 at the others. For a symbol these are comparisons. */
export function oneAmong(chosen: Scalar, count: number): Scalar[] {
  const entries = range(count).map((k) => toScalar(call('==', toExpr(chosen), number(k + 1))));
  if (chosen.symbolFree && entries.every((entry) => entry.isZero()))
    throw invalid(`it must be a whole number from 1 to ${count}, not ${shown(chosen)}`);
  return entries;
}
