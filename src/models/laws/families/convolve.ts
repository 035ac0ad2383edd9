// Sums of independent claims.
import type { Growth } from '../../../algebra/evaluate/growth.js';
import { type Expr, product, S } from '../../../algebra/expr/expr.js';
import { scalars } from '../../../algebra/scalar/scalar.js';
import { beyondLimit, invalid } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import { checkPhases } from '../../../limits.js';
import { binomial } from '../../../numeric/field.js';
import { integrate } from '../../../numeric/integration/quadrature.js';
import { gatherAtoms, type PointMasses } from '../../../numeric/point-masses.js';
import { HUGE, ROUNDING } from '../../../numeric/precision.js';
import { tick } from '../../../progress.js';
import type { Definition } from '../definition.js';
import { checkedError, coreOfHead } from '../density-poles.js';
import { allSymbolFree, type Distribution, ifComposed, momentOf, totalIfFinite } from '../distribution.js';
import { rationalLaw } from '../matrix-exponential.js';
import {
  atomic,
  type Density,
  growthOfTail,
  massOf,
  type MeasurePart,
  MOST_KINKS,
  quickDensity,
  reweighted,
  withUnitMass,
  zeroMass,
} from '../measure.js';

const MOST_PAIRS = 1e6;

/** Each further law nests one more quadrature. */
const MOST_GENERAL = 3;
const MOST_PARTS = 200;
/** Of a density that is itself an integral: a little above the rounding of two nested tables. */
const QUADRATURE_ERROR = 1e-12;

const tooManyAtoms = (): Error =>
  beyondLimit(
    `convolve has too many parts: the limit is ${MOST_PAIRS} pairs of atoms, ${MOST_KINKS} atoms beside a density, and ${MOST_PARTS} pairs of distributions`,
  );

function sumOfAtoms(a: PointMasses, b: PointMasses): PointMasses {
  const length = a.at.length * b.at.length;
  if (length > MOST_PAIRS) throw tooManyAtoms();
  const pairs = (key: keyof PointMasses, join: (x: number, y: number) => number): Float64Array =>
    Float64Array.from({ length }, (_, k) => join(a[key][k % a.at.length], b[key][Math.floor(k / a.at.length)]));
  return gatherAtoms(
    pairs('at', (x, y) => x + y),
    pairs('mass', (x, y) => x * y),
  );
}

function shiftedDensity({ at: places, mass }: PointMasses, density: Density): Density {
  const { scale, end, breaks, error } = density;
  const at = quickDensity(density);
  if (places.length > MOST_KINKS) throw tooManyAtoms();
  const ends = [0, ...breaks, scale, ...(end < Infinity ? [end] : [])];
  const cores = [...places].map((place) => coreOfHead({ ...density, at }, place));
  const coreEnds = cores.flatMap((core) => (core ? core.place + core.width : []));
  const copyAt = (k: number, y: number): number => (cores[k] && y < cores[k].width ? cores[k].mean : at(y));
  // Each break is rounded as it moves, and that counts beside a pole.
  const last = places[places.length - 1];
  const moved = breaks.reduce((total, x) => total + 4 * ROUNDING * last * (at(x) < Infinity ? at(x) : 0), 0);
  const errorEstimate = cores.reduce((total, core, k) => total + mass[k] * (core?.errorEstimate ?? 0), moved);
  return {
    at: (x) => places.reduce((total, place, k) => (x > place ? total + mass[k] * copyAt(k, x - place) : total), 0),
    error: (error ?? 0) + (checkedError(errorEstimate, last) ?? 0) || undefined,
    scale: scale + places[0],
    end: Math.max(end + last, ...coreEnds),
    breaks: [...[...places].flatMap((place) => ends.map((x) => place + x)), ...coreEnds],
  };
}

/** The end of the support, or a place beyond all breaks from which the density is zero in doubles. One zero may be chance. */
function lastInDoubles(density: Density): number {
  const at = quickDensity(density);
  let x = 2 * Math.max(density.scale, ...density.breaks);
  while (x < density.end && x < HUGE && (at(x) !== 0 || at(Math.SQRT1_2 * x) !== 0)) x *= 2;
  return x < HUGE ? Math.min(x, density.end) : density.end;
}

/** Each half of the integral runs from its own end, where a density may be singular. */
function sumOfDensities(a: Density, b: Density): Density {
  const marks = ({ breaks, end }: Density): number[] => (end < Infinity ? [...breaks, end] : [...breaks]);
  const ends = lazy(() => new Map([a, b].map((density) => [density, lastInDoubles(density)])));
  const half = (near: Density, far: Density, x: number): number => {
    const [f, g] = [near, far].map(quickDensity);
    const [nearEnd = Infinity, farEnd = Infinity] = [ends().get(near), ends().get(far)];
    const to = Math.min(x / 2, nearEnd);
    if (x - to > farEnd) return 0;
    const breaks = [...marks(near), ...marks(far).map((mark) => x - mark), near.scale, 30 * near.scale];
    tick();
    return integrate((y) => f(y) * g(x - y), 0, to, {
      breaks,
      splits: 4,
      tolerance: Math.max(QUADRATURE_ERROR, a.error ?? 0, b.error ?? 0) / 10,
    }).value;
  };
  const sums = [0, ...marks(a)].flatMap((x) => [0, ...marks(b)].map((y) => x + y));
  return {
    costly: true,
    error: QUADRATURE_ERROR + (a.error ?? 0) + (b.error ?? 0),
    at: (x) => half(a, b, x) + half(b, a, x),
    scale: a.scale + b.scale,
    end: a.end + b.end,
    breaks: sums.length <= 30 ? sums : marks(a).map((x) => x + b.scale),
  };
}

export const slowerFirst = (a: Growth, b: Growth): number => a.shape - b.shape || b.rate - a.rate || 0;

export function convolved(a: MeasurePart, b: MeasurePart): MeasurePart {
  const weight = a.weight * b.weight;
  if (a.atoms && b.atoms) return atomic(sumOfAtoms(a.atoms, b.atoms), weight);
  if (b.atoms) return convolved(b, a);
  const [first, second] = [a.density, b.density] as Density[];
  const [slower] = [a, b].sort(
    (x, y) => x.decayRate - y.decayRate || x.tailIndex - y.tailIndex || slowerFirst(growthOfTail(x), growthOfTail(y)),
  );
  const [f, g] = [a, b].map(({ transform, expPoly }) => transform ?? expPoly?.transformExpr(S));
  const part = {
    weight,
    density: a.atoms ? shiftedDensity(a.atoms, second) : sumOfDensities(first, second),
    transform: f && g && product(f, g),
    decayRate: slower.decayRate,
    otherTail: slower.otherTail,
    tailIndex:
      a.decayRate === b.decayRate && a.decayRate > 0
        ? Math.min(slower.tailIndex, a.tailIndex + b.tailIndex)
        : slower.tailIndex,
    nonSmooth: a.nonSmooth ?? b.nonSmooth,
  };
  return withUnitMass(part, massOf(a) * massOf(b));
}

export function sumLaw(first: Distribution, second: Distribution): Distribution {
  const [a, b] = [first.expPoly, second.expPoly];
  const transform = (s: Expr): Expr => product(first.transform(s), second.transform(s));
  if (a && b) {
    checkPhases(a.phases + b.phases, a.symbolFree && b.symbolFree);
    return rationalLaw(a.convolve(b), transform);
  }
  const parts = (): MeasurePart[] => {
    const [left, right] = [first.parts(), second.parts()];
    if (left.length * right.length > MOST_PARTS) throw tooManyAtoms();
    const alone = [reweighted(left, zeroMass(right)), reweighted(right, zeroMass(left))]
      .flat()
      .filter(({ weight }) => Math.abs(weight) > QUADRATURE_ERROR);
    return [...left.flatMap((x) => right.map((y) => convolved(x, y))), ...alone];
  };
  return {
    mean: first.mean && second.mean && first.mean.add(second.mean),
    moment: (order) =>
      totalIfFinite(
        Array.from({ length: order + 1 }, (_, k) => {
          const [own, other] = [momentOf(first, k), momentOf(second, order - k)];
          return own && other?.mul(own).mul(binomial(scalars, order, k));
        }),
      ),
    symbolFree: allSymbolFree(first, second),
    transform,
    parts: lazy(parts),
    composition: ifComposed({ kind: 'sum', laws: [first, second] }),
  };
}

/** The law of a sum of independent claims. */
export const convolve: Definition = {
  name: 'convolve',
  parameters: { laws: 'laws' },
  build(given) {
    const laws = given.laws('laws');
    if (laws.length < 2) throw invalid('convolve takes two distributions or more');
    const [rational, others] = [laws.filter((law) => law.expPoly), laws.filter((law) => !law.expPoly)];
    if (others.filter(({ composition }) => !composition).length > MOST_GENERAL)
      throw beyondLimit(
        `convolve takes at most ${MOST_GENERAL} distributions that are not rational; that is the limit`,
      );
    return [...rational, ...others].reduce(sumLaw);
  },
};
