// Phase-type laws.
import { holds, isOne, requireNonNegative, shown } from '../../../algebra/assumptions.js';
import { ExpPoly } from '../../../algebra/fractions/exp-poly.js';
import { characteristic } from '../../../algebra/polynomial/matrix.js';
import { PolyRatio } from '../../../algebra/polynomial/poly-ratio.js';
import { Scalar, total } from '../../../algebra/scalar/scalar.js';
import { invalid } from '../../../errors.js';
import { checkPhases } from '../../../limits.js';
import type { Arguments, Definition } from '../definition.js';
import { rationalLaw } from '../matrix-exponential.js';

/** The density of the time to absorption, state by state, when every move leads to a later state. */
function acyclicDensity(prob: Scalar[], rates: Scalar[][], exits: Scalar[]): ExpPoly {
  const occupied: ExpPoly[] = [];
  prob.forEach((start, k) => {
    const stay = new ExpPoly([{ at: rates[k][k], coefficients: [Scalar.one] }]);
    const inflow = ExpPoly.sum(occupied.map((earlier, j) => earlier.scale(rates[j][k])));
    occupied.push(ExpPoly.sum([stay.scale(start), inflow.convolve(stay)]));
  });
  return ExpPoly.sum(occupied.map((state, k) => state.scale(exits[k])));
}

function checkedExits(given: Arguments, prob: Scalar[], rates: Scalar[][]): Scalar[] {
  const { conditions } = given;
  if (prob.length === 0 || rates.length !== prob.length || rates.some((row) => row.length !== prob.length)) {
    throw invalid(
      `the rates of phaseType must be a square matrix with a row for each of the ${prob.length} probabilities`,
    );
  }
  for (const p of prob) requireNonNegative(p, 'a probability of phaseType', conditions);
  if (!isOne(total(prob), conditions))
    throw invalid(`the probabilities of phaseType sum to ${shown(total(prob))}, not 1`);
  const exits = rates.map((row, i) => {
    if (!holds(conditions, row[i].neg(), '>'))
      throw invalid(`the diagonal of the rates of phaseType must be negative, but row ${i + 1} has ${shown(row[i])}`);
    row.forEach(
      (rate, j) =>
        i === j ||
        rate.isZero() ||
        requireNonNegative(rate, `a rate off the diagonal of phaseType (row ${i + 1})`, conditions),
    );
    const exit = total(row).neg();
    if (!holds(conditions, exit, '>=')) throw invalid(`row ${i + 1} of the rates of phaseType has a positive sum`);
    return exit;
  });
  const leaving = new Set(exits.flatMap((exit, k) => (exit.isZero() ? [] : [k])));
  for (const j of leaving) rates.forEach((row, i) => row[j].isZero() || leaving.add(i));
  if (leaving.size < prob.length)
    throw invalid('the rates of phaseType have a state from which absorption is never reached');
  return exits;
}

/** Transform α(sI − T)⁻¹t = 1 − det(sI − T − tα)/det(sI − T), with the exit rates t = −T·1. */
export const phaseType: Definition = {
  name: 'phaseType',
  parameters: { prob: 'numbers', rates: 'matrix' },
  build(given) {
    const [typed, rates] = [given.numbers('prob'), given.matrix('rates')];
    checkPhases(
      typed.length,
      rates.flat().every((rate) => rate.symbolFree),
    );
    const exits = checkedExits(given, typed, rates);
    const mass = total(typed);
    const prob = typed.map((p) => p.div(mass));
    const phases = { start: prob, rates };
    if (rates.every((row, i) => row.slice(0, i).every((rate) => rate.isZero())))
      return { ...rationalLaw(acyclicDensity(prob, rates, exits)), phases };
    const plain = characteristic(rates);
    const restarted = characteristic(rates.map((row, i) => row.map((rate, j) => rate.add(exits[i].mul(prob[j])))));
    return { ...rationalLaw(ExpPoly.fromTransform(PolyRatio.of(plain.sub(restarted), plain))), phases };
  },
};
