// Any penalty on the records after ruin, by a backward recursion.
import { converges, growth } from '../../algebra/evaluate/growth.js';
import { type Breakpoint, breaksAlong } from '../../algebra/evaluate/breakpoints.js';
import { type RealFunction } from '../../algebra/evaluate/real-function.js';
import { isNumber, mentions } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { beyondLimit, inaccurate, invalid, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import type { SampledInverse } from '../../inversion/inverse.js';
import { FEW_ATOMS, kinksOf } from '../../models/laws/measure.js';
import { ChebyshevTable } from '../../numeric/chebyshev.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import { dampedIntegral } from '../../numeric/piecewise-function.js';
import { CANCELLATION, UNDERFLOW } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { growthsOf, integrated, tailsOf } from '../divergence.js';
import { type Payment, Penalty, PENALTY_VARIABLES } from '../penalty/penalty.js';
import type { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { renewalDensity, stepDensity } from './ladder-heights.js';
import { byRecord } from './record-penalty.js';
import { SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';

/** The tolerance of the tables. Many distinct claims put more small jumps into g than a quadrature can follow. */
const TOLERANCE = { fine: 1e-10, manyAtoms: 1e-4 };
/** The density of a step is fitted absolutely below this share of its size. */
const STEP_FLOOR = 1e-3;
/** If an earlier start changes the sum by more than this share, the change is no measure of what is still missing. */
const SETTLED = 0.01;

/** The records are followed until this share of them is left. */
const RECORDS_LEFT = 1e-12;
const MOST_RECORDS = 600;
const MOST_EVALUATIONS = 1e8;

interface Steps {
  readonly density: ChebyshevTable;
  readonly mass: number;
  readonly marks: number[];
}

/** A discounted density of how far records lie below the last one, as a table. */
function stepTable(ladder: LadderExponent, densityOf: typeof stepDensity, context: Context, tolerance: number): Steps {
  const { process } = ladder;

  const inverse = densityOf(ladder, {
    ...context,
    options: {
      method: 'numeric',
      tolerance: Math.max(tolerance / 10, process.hasKinks ? SMOOTH_TOLERANCE : TOLERANCE.fine),
    },
  }) as SampledInverse;
  const jumps = process.jumps.parts().flatMap((part) => kinksOf(part, process.mostAtoms > FEW_ATOMS ? 3 : FEW_ATOMS));
  // A renewal density also bends at the sums of two.
  const sums = densityOf === renewalDensity && process.hasKinks ? jumps.flatMap((x) => jumps.map((y) => x + y)) : [];
  const marks = [...new Set([...jumps, ...(new Set(sums).size <= FEW_ATOMS ? sums : [])])];
  const scale = process.claimSize;
  const decay = -inverse.transform().abscissa;
  const reach = Math.max(...marks, scale) * 4 + (decay > 0 ? 40 / decay : 2 ** 30 * scale);
  const edges = [
    ...marks,
    ...Array.from({ length: Math.ceil(Math.log2(reach / scale)) + 31 }, (_, k) => scale * 2 ** (k - 30)),
  ];
  const size = Math.abs(inverse.at(scale / 2).re);
  let error = 0;
  const at = (x: number): number => {
    const { re, radius } = inverse.at(x);
    error = Math.max(error, (radius * x) / scale / size);
    return re;
  };
  const density = ChebyshevTable.of(
    at,
    [...new Set(edges.filter((x) => x > 0))].sort((a, b) => a - b),
    { tolerance: tolerance / 10, floor: size * STEP_FLOOR, mostPieces: 400, error: () => error },
  ).withHead();
  return { density, marks, mass: dampedIntegral([density], 0, Infinity, 0) };
}

/** Each record is reached with the chance `mass`, and steps down by a length that has the tail of T_ρ ν. */
export function requireFiniteSum({ process, rho }: LadderExponent, after: Penalty, mass: number): void {
  const steps = tailsOf(process.jumps).map((tail) => (rho.isZero() ? integrated(tail) : tail));
  const inDepth = [['depth'], ['previous', 'depth']].flatMap((names) => growthsOf(after, names, process.claimSize));
  if (
    !inDepth.every((own) => steps.every((tail) => converges(own, tail))) ||
    !growthsOf(after, ['n'], 1).every((own) => converges(own, growth(0, Math.log(mass))))
  )
    throw invalid('its expected sum over the records is infinite', 'after');
}

/**
 * For any penalty after ruin: A_n(p) = ∫ g(x) (F(n, p, p + x) + A_{n+1}(p + x)) dx is what the records from the n-th on
 * are worth at the depth p. Where F no longer depends on n, A is f + r ∗ f, with f(p) = ∫ g(x) F(p, p + x) dx and the renewal
 * density r of all later records. Otherwise it is tabulated backwards from a record so late that a much earlier start agrees.
 */
export function byRecursion(
  ladder: LadderExponent,
  after: Penalty,
  context: Context,
): Payment & { error: () => number } {
  if (!ladder.symbolFree || !after.symbolFree)
    throw unsupported('it has no closed form, so the symbols need values', 'after');
  const hasManyAtoms = ladder.process.mostAtoms > FEW_ATOMS;
  const tolerance = hasManyAtoms ? TOLERANCE.manyAtoms : TOLERANCE.fine;
  const steps = stepTable(ladder, stepDensity, context, tolerance);
  const { mass } = steps;
  const [F, breakpoints] = [after.real(), after.breakpoints()];
  const scale = ladder.process.claimSize;
  requireFiniteSum(ladder, after, mass);
  const split = after.expr && byRecord(after.expr);
  const isStationary = split ? !mentions(split.rest, 'n') : !after.uses('n');
  const singles = split?.single.length ?? 0;
  const count = singles + (isStationary ? 2 : Math.ceil(Math.log(RECORDS_LEFT) / Math.log(mass)) + 4);
  if (!(count > 0 && count <= MOST_RECORDS)) {
    throw beyondLimit(
      `its sum needs more than the limit of ${MOST_RECORDS} records; one that does not depend on n from some record on has no such limit`,
      'after',
    );
  }
  const decay = -ladder.sampled().abscissa;
  const far = decay > 0 ? 50 / decay + 8 * scale : 2 ** 36 * scale;
  const thresholds = (n: number): number[] => breaksAlong(breakpoints, (p) => [n, p, p], 0, far, scale, 200);
  const kinks = [...new Set([2, 3, count].flatMap(thresholds))];
  const doublings = Array.from({ length: Math.ceil(Math.log2(far / scale)) + 1 }, (_, k) => scale * 2 ** k);
  const edges = [...new Set([0, ...kinks, ...doublings])].sort((a, b) => a - b);
  const end = edges[edges.length - 1];
  let [error, evaluations] = [0, 0];

  /** p ↦ ∫ density(x) paid(p, x) dx as a table. Its relative error counts in the whole with this `weight`. */
  const overStep = (
    { density, marks }: Steps,
    paid: (p: number, x: number) => number,
    switches: (p: number) => number[],
    weight: number,
  ): RealFunction => {
    let [size, largestError] = [0, 0];
    const worth = (p: number): number => {
      tick();
      if (evaluations > MOST_EVALUATIONS)
        throw beyondLimit(`its sum needs more than the limit of ${MOST_EVALUATIONS} evaluations`, 'after');
      const term = (x: number): number => {
        evaluations++;
        const height = density.at(x);
        return height && height * paid(p, x);
      };
      const breaks = [...marks, scale, ...kinks.map((kink) => kink - p), ...switches(p)];
      const integral = integrate(term, 0, Infinity, { scale, breaks, tolerance, splits: 4 });
      if (p < 8 * scale) [size, largestError] = [Math.max(size, integral.size), Math.max(largestError, integral.error)];
      return integral.value;
    };
    const table = ChebyshevTable.of(worth, edges, {
      tolerance,
      floor: Math.abs(worth(scale / 3)),
      mostPieces: edges.length + 30,
    });
    error += weight * (table.error + density.error + (largestError / size || 0));
    return (p) => table.at(Math.min(p, end * (1 - CANCELLATION)));
  };
  const withRecord = (n: number, later: RealFunction): RealFunction =>
    overStep(
      steps,
      (p, x) => F(n, p, p + x) + later(p + x),
      (p) => breaksAlong(breakpoints, (x) => [n, p, p + x], 0, Infinity, scale),
      mass ** (n - 2),
    );
  const withAllLater = (one: RealFunction): RealFunction => {
    const renewals = stepTable(ladder, renewalDensity, context, tolerance);
    const spread = (): number[] => doublings.filter((_, k) => k % 2 === 0 && k < 20);
    const later = overStep(renewals, (p, x) => one(p + x), spread, 1);
    return (p) => one(p) + later(p);
  };
  const worthFrom = (last: number): RealFunction => {
    let later = withRecord(last, () => 0);
    if (isStationary && !(split && isNumber(split.rest, 0))) later = withAllLater(later);
    for (let n = last - 1; n >= 2; n--) later = withRecord(n, later);
    return later;
  };
  const worth = worthFrom(count);
  const check = isStationary ? worth : worthFrom(Math.ceil(0.7 * count));
  const places = [0, scale, 4 * scale];
  const drift =
    Math.max(...places.map((p) => Math.abs(worth(p) - check(p)))) /
    Math.max(...places.map((p) => Math.abs(worth(p))), UNDERFLOW);
  if (!(drift < SETTLED) || !(error < 1))
    throw inaccurate('after: its sum over the records does not settle; it may be infinite');
  const known = (hasManyAtoms ? edges : kinks).map((kink): Breakpoint => ({
    linear: true,
    value: (z) => z - kink,
  }));
  const penalty = new Penalty((deficit: number) => worth(deficit), PENALTY_VARIABLES, 'after', known);
  return { discount: ladder.discount, penalty, creep: Scalar.fromNumber(worth(0)), error: () => error + drift };
}
