// Any law on a lattice. This is the one place where claims are compounded for a count.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { cached } from '../../lazy.js';
import { joinedAtoms, massOfAtoms, NO_ATOMS, oneAtom, PairBudget, weightedAtoms } from '../../numeric/lattice/atoms.js';
import { convolution, fftRounding } from '../../numeric/lattice/convolution.js';
import {
  cellsOf,
  cumulated,
  deposit,
  depositDensity,
  isBounding,
  type Lattice,
  massUpTo,
  originOf,
  powerOfTwoFrom,
  roundedAtoms,
} from '../../numeric/lattice/lattice.js';
import { SIZES } from '../../numeric/lattice/refinement.js';
import { weighted } from '../../numeric/piecewise-function.js';
import type { PointMasses } from '../../numeric/point-masses.js';
import { combineSeries, type Pointwise, WRAP } from '../../numeric/power-series.js';
import { CANCELLATION, ROUNDING, SUM_ROUNDING } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { DistributionFunction } from '../laws/distribution-function.js';
import type { CountNumbers, Distribution } from '../laws/distribution.js';
import { type Density, fitOf, massOf, type MeasurePart, zeroMass } from '../laws/measure.js';
import { compoundAtoms, type FollowedAtoms } from './compound-atoms.js';
import { hasLayer } from './pieces.js';

/** A law as its atoms, which keep their exact amounts, and the rest, which is rounded. */
export interface Split {
  readonly atoms: PointMasses;
  readonly rest: Float64Array;
  /** Whether the rest holds atoms too, as when their sums are too many to follow. */
  readonly hasLooseAtoms: boolean;
  /** Of its distribution function, from the tables and the arithmetic. Rounding down or up gives a bound, and otherwise it is an estimate. */
  readonly error: number;
}

const topOf = ({ span, size }: Lattice): number => span * size;

export const wholeOf = ({ atoms, rest }: Split, lattice: Lattice): Float64Array =>
  roundedAtoms(atoms, lattice).map((mass, k) => mass + rest[k]);

const tails = new WeakMap<readonly MeasurePart[], DistributionFunction>();
const atomLists = new WeakMap<Distribution, Map<number, unknown>>();

/** Lattices of one range share their atoms, unless a layer has turned a density into one. */
const shared = <T>(law: Distribution, lattice: Lattice, make: () => T): T =>
  hasLayer(law)
    ? make()
    : (cached(
        cached(atomLists, law, () => new Map()),
        topOf(lattice),
        make,
      ) as T);

/** Rounds the law whose survival function is known at the nodes. It may have no atoms but at 0. */
export function roundedByTail(survival: (x: number) => number, { span, size, rounding }: Lattice): Float64Array {
  tick(size);
  const [masses, shift] = [new Float64Array(size), Number(rounding === 'up')];
  for (let k = 0, above = survival(0); k + shift < size; k++) {
    const next = above && survival((k + 1) * span);
    masses[k + shift] = above - next;
    above = next;
  }
  return masses;
}

function ofParts(law: Distribution, lattice: Lattice): Split {
  const [parts, top] = [law.parts(), topOf(lattice)];
  const atZero = zeroMass(parts) > CANCELLATION ? zeroMass(parts) : 0;
  const densities = parts.filter(({ density }) => density);
  const continuous = cached(tails, parts, () => new DistributionFunction(densities));
  const tables = densities.map(({ density, weight }) => weighted(fitOf(density as Density), weight));
  const atoms = shared(law, lattice, () => {
    const lists = parts.flatMap(({ atoms: own, weight }) => (own ? weightedAtoms(own, weight) : []));
    return joinedAtoms([...lists, oneAtom(0, atZero)], top);
  });
  const tableError = tables.reduce((all, { error }, k) => all + error * Math.abs(densities[k].weight), 0);
  if (lattice.rounding !== 'moments') {
    const rounded = roundedByTail((x) => continuous.tail(x), lattice);
    const rest = roundedAtoms(atoms, lattice).map((mass, k) => mass + rounded[k]);
    return {
      atoms: NO_ATOMS,
      rest,
      hasLooseAtoms: true,
      error: (tables.length && CANCELLATION + 4 * tableError) + SUM_ROUNDING,
    };
  }
  const rest = new Float64Array(lattice.size);
  const [end] = tables.map((table) => depositDensity(rest, lattice, table));
  // A count multiplies any error in the mass, so what the quadrature has lost is put at zero, where it does no harm.
  const placed = cumulated(rest)[rest.length - 1];
  const expected = 1 - atZero - parts.reduce((all, part) => all + (part.atoms ? part.weight * massOf(part) : 0), 0);
  if (end) rest[originOf(lattice)] += expected - continuous.tail(end) - placed;
  return { atoms, rest, hasLooseAtoms: false, error: ROUNDING + tableError / Math.sqrt(lattice.size) };
}

/** The generating function is sampled at so many times the terms that are kept. */
const OVERSAMPLING = 4;
/** Undoing the damping of the circle lifts rounding errors by at most this factor. */
const LIFT = WRAP ** (-1 / OVERSAMPLING);

/** Without `followed`, all atoms of the total are left in its rest. */
export function compounded(count: CountNumbers, claims: Split, lattice: Lattice, followed?: FollowedAtoms): Split {
  const [{ size }, points] = [lattice, OVERSAMPLING * lattice.size];
  const { atoms, chances, isWhole } = followed ?? { atoms: NO_ATOMS, chances: [], isWhole: false };
  const above = roundedAtoms(
    { ...claims.atoms, mass: claims.atoms.mass.map((mass, k) => (claims.atoms.at[k] > 0 ? mass : 0)) },
    lattice,
  );
  const lessAtoms: Pointwise = (values) => {
    count.apply(values);
    let [re, im] = [0, 0];
    for (let n = chances.length - 1; n >= 0; n--) {
      const next = re * values[2] - im * values[3] + chances[n];
      im = re * values[3] + im * values[2];
      re = next;
    }
    values[0] -= re;
    values[1] -= im;
  };
  const rest = combineSeries([wholeOf(claims, lattice), above], size, points, lessAtoms, originOf(lattice));
  // G has the slope E N at most. A running sum divides each sample by 1 − z, whose reciprocal has a mean below log(points).
  const norm = Math.sqrt(rest.reduce((all, mass) => all + mass * mass, 0));
  const arithmetic = isBounding(lattice)
    ? fftRounding(points) * ((count.mean + 2) * Math.log(points) + norm * Math.sqrt(size))
    : ROUNDING * (count.mean + Math.log2(points));
  return {
    atoms,
    rest,
    hasLooseAtoms: claims.hasLooseAtoms || !isWhole,
    error: count.mean * claims.error + LIFT * arithmetic + WRAP,
  };
}

export function added(first: Split, second: Split, lattice: Lattice): Split {
  const { size } = lattice;
  const sumOf = (a: Float64Array, b: Float64Array): Float64Array =>
    convolution(a, b).subarray(originOf(lattice), originOf(lattice) + size);
  const [rest, atoms] = [
    sumOf(wholeOf(first, lattice), wholeOf(second, lattice)),
    new PairBudget().add(first.atoms, second.atoms, topOf(lattice)),
  ];
  if (atoms?.at.length)
    sumOf(roundedAtoms(first.atoms, lattice), roundedAtoms(second.atoms, lattice)).forEach(
      (mass, k) => (rest[k] -= mass),
    );
  return {
    atoms: atoms ?? NO_ATOMS,
    rest,
    hasLooseAtoms: first.hasLooseAtoms || second.hasLooseAtoms || !atoms,
    error:
      first.error + second.error + (isBounding(lattice) ? 3 * fftRounding(2 * size) * Math.sqrt(size) : SUM_ROUNDING),
  };
}

/** Each mass of a longer lattice moves to its new amount. What was within the layer becomes an atom. */
function withoutLayerOn(law: Distribution, from: number, width: number, lattice: Lattice): Split {
  const end = width < Infinity ? topOf(lattice) + width : Math.min(from, topOf(lattice));
  const size = Math.max(SIZES.least, powerOfTwoFrom(end / lattice.span + 4 * originOf(lattice) + 1));
  // A deductible far beyond the range is reached on a coarser lattice.
  const coarser = Math.max(1, size / Math.max(4 * lattice.size, SIZES.most));
  const longer = { ...lattice, size: size / coarser, span: lattice.span * coarser };
  const [inner, rest] = [onLattice(law, longer), new Float64Array(lattice.size)];
  const moved = (x: number): number => Math.min(x, from) + Math.max(0, x - from - width);
  const count = originOf(longer) + cellsOf(longer);
  for (let k = 0; k < count; k++) deposit(rest, lattice, moved((k - originOf(longer)) * longer.span), inner.rest[k]);
  const [sums, mass] = [cumulated(inner.rest), 1 - massOfAtoms(inner.atoms)];
  if (width === Infinity && from < count * longer.span) deposit(rest, lattice, from, mass - sums[count - 1]);
  const isSplit = lattice.rounding === 'moments' && from < cellsOf(lattice) * lattice.span;
  const inLayer = isSplit
    ? (width < Infinity ? massUpTo(sums, longer, from + width) : mass) - massUpTo(sums, longer, from)
    : 0;
  deposit(rest, lattice, from, -inLayer);
  const atoms = joinedAtoms(
    [{ ...inner.atoms, at: inner.atoms.at.map(moved) }, oneAtom(from, inLayer)],
    topOf(lattice),
  );
  return { ...inner, atoms, rest };
}

export function onLattice(law: Distribution, lattice: Lattice): Split {
  const made = law.composition;
  if (!made) return ofParts(law, lattice);
  const [first] = made.laws;
  const pieces = (): Split[] => made.laws.map((own) => onLattice(own, lattice));
  switch (made.kind) {
    case 'compound': {
      const [count, claims] = [made.count.numbers(), onLattice(first, lattice)];
      const follow = (): FollowedAtoms => compoundAtoms(count, claims.atoms, topOf(lattice));
      return compounded(
        count,
        claims,
        lattice,
        lattice.rounding === 'moments' ? shared(law, lattice, follow) : undefined,
      );
    }
    case 'sum':
      return pieces().reduce((a, b) => added(a, b, lattice));
    case 'withoutLayer':
      return withoutLayerOn(first, numberOf(made.from), made.width ? numberOf(made.width) : Infinity, lattice);
    case 'scaled': {
      const share = numberOf(made.share);
      const inner = onLattice(first, { ...lattice, span: lattice.span / share });
      return { ...inner, atoms: { ...inner.atoms, at: inner.atoms.at.map((x) => x * share) } };
    }
    case 'mixture': {
      const [all, weights] = [pieces(), made.weights.map(numberOf)];
      return {
        atoms: joinedAtoms(
          all.map(({ atoms }, k) => weightedAtoms(atoms, weights[k])),
          topOf(lattice),
        ),
        rest: all[0].rest.map((_, j) => all.reduce((mass, { rest }, k) => mass + weights[k] * rest[j], 0)),
        hasLooseAtoms: all.some(({ hasLooseAtoms }) => hasLooseAtoms),
        error: all.reduce((error, own, k) => error + Math.abs(weights[k]) * own.error, 0),
      };
    }
  }
}
