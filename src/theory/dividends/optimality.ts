// Whether a way to pay dividends is the best of all, by the inequalities of Hamilton, Jacobi and Bellman.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import type { Expr } from '../../algebra/expr/expr.js';
import { figure } from '../../errors.js';
import { NON_SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { integrateDensity } from '../../models/laws/measure.js';
import { SurplusPremium } from '../../models/surplus-premium.js';
import { Approx } from '../../numeric/disc.js';
import { sumOver } from '../../numeric/point-masses.js';
import { tick } from '../../progress.js';
import type { Question } from '../rules/question.js';

/** The scan has this many points for each typical claim; far out, this many for each factor e in the surplus. */
const STEPS = { perClaim: 12, perFactor: 200 };

/** The claims are integrated to this, far below the noise. */
const TESTED_TO = 1e-9;

const after = (x: number, size: number): number => x + Math.max(size / STEPS.perClaim, x / STEPS.perFactor);

/** Where it is better to wait than to pay out. */
export interface Waiting {
  /** The last scanned surplus before (G − δ)V first turns positive, and the one where it is largest. */
  readonly from: number;
  readonly best: number;
  /** No band lies above this. */
  readonly end: number;
  /** No strategy gains more than this, from any surplus. */
  readonly mostGain: number;
}

/**
 * Above the `top`, the value V rises with the slope 1. Waiting there gains at the rate (G − δ)V, where G is the generator, so V is
 * the best if that is nowhere positive. Undefined if it is, within the errors. `value` is a formula in u on the whole line.
 */
export function waitingAbove(
  { process, varying, discount, context }: Question,
  value: Expr,
  top: number,
): Waiting | undefined {
  const [V, rate, parts] = [asFunction(value, ['u']), numberOf(discount), process.jumps.parts()];
  const [model, atTop] = [varying ?? SurplusPremium.of(process), V(top)];
  const [premium, lastBreak, size] = [model.at(), model.breaks().at(-1) ?? 0, process.claimSize];
  const valueAt = (x: number): number => (x >= top ? atTop.re + x - top : V(x).re);
  const overClaims = (f: (z: number) => number, edges: readonly number[]): number =>
    parts.reduce((all, { weight, atoms, density }) => {
      const pieces = density
        ? edges.map((from, k) => integrateDensity({ ...density, error: TESTED_TO }, f, from, edges[k + 1]).value)
        : [];
      return all + weight * pieces.reduce((a, b) => a + b, atoms ? sumOver(atoms, f) : 0);
    }, 0);
  // The premium and the discount all but cancel, so their errors are the noise.
  const noise =
    (context.options.tolerance ?? NON_SMOOTH_TOLERANCE) * rate * Math.abs(atTop.re) +
    (rate + (process.isCompoundPoisson ? process.claimRate : 0)) * atTop.radius;
  let [found, y] = [undefined as Waiting | undefined, top];
  for (let isOpen = process.hasClaims; isOpen;) {
    const [before, here] = [y, valueAt((y = after(y, size)))];
    // V rises with a slope of 1 or more, which bounds what the claims take.
    const most = premium(y) - rate * here - overClaims((z) => Math.min(z, y), [0, y]);
    const gain =
      most > 0
        ? premium(y) - rate * here - overClaims((z) => (z <= y - top ? z : here - valueAt(y - z)), [0, y - top, y])
        : 0;
    if (gain > Math.max(noise, rate * (found?.mostGain ?? 0)))
      found = { from: found?.from ?? before, best: y, end: y, mostGain: gain / rate };
    isOpen = most > 0 || y < lastBreak;
    tick();
  }
  return found && { ...found, end: y };
}

/**
 * Dividends at a bounded rate are best paid just where the slope of their value is below 1. This gives the first stretch above the
 * threshold where it is not. The value tends to `limit`, so the scan ends when less than a step is left.
 */
export function pauseAbove(
  { process }: Question,
  value: Expr,
  threshold: number,
  limit: number,
): [number, number] | undefined {
  const V = asFunction(value, ['u']);
  let from: number | undefined;
  for (let [x, here] = [threshold, V(threshold)]; ;) {
    const next = after(x, process.length);
    const there = V(next);
    const excess = there.sub(here).sub(Approx.of(next - x));
    const isSteep = excess.re > excess.radius + NON_SMOOTH_TOLERANCE * (next - x);
    if (from !== undefined && !isSteep) return [from, x];
    if (isSteep) from ??= x;
    else if (!(limit - there.re > next - x)) return undefined;
    [x, here] = [next, there];
    tick();
  }
}

export const NONE_BETTER = 'No other way to pay dividends is better, from any surplus.';

export const threeDigits = (x: number): string => figure(Number(x.toPrecision(3)));
