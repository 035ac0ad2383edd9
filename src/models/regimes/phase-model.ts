// Regimes, waits and gains as the phases of one Markov chain, in which the surplus only jumps down.

import { type Expr, ONE } from '../../algebra/expr/expr.js';
import { isComplex } from '../../algebra/scalar/functions.js';
import { Scalar, total } from '../../algebra/scalar/scalar.js';
import { LIMITS } from '../../limits.js';
import { compoundPoisson } from '../jumps.js';
import type { Distribution, Phases } from '../laws/distribution.js';
import { Process, type Regimes } from '../process.js';
import { SurplusPremium } from '../surplus-premium.js';

export interface Phase {
  /** In u. */
  readonly premium: Expr;
  readonly diffusion: Scalar;
  /** No time passes in a phase of a gain: there is no discount, and no dividend flows. */
  readonly hasClock: boolean;
}

/** The chain leaves each phase at its entry of `rates`, for a phase that is drawn from `to`. That may bring a claim. */
export interface Move {
  readonly rates: readonly Scalar[];
  readonly to: readonly Scalar[];
  readonly claim?: Distribution;
}

/** Its exponent is the matrix F(s) = diag(premium × s + D s² − rates) + Σ rates × to × the transform of the claim. */
export interface PhaseModel {
  readonly phases: readonly Phase[];
  readonly moves: readonly Move[];
  readonly start: readonly Scalar[];
}

/**
 * The phases that were typed, or those of Erlang laws of which this is a mixture. The weights may be negative, as for a sum of two
 * exponentials. Every equation here is linear in them, so that does no harm. Complex rates have no such phases.
 */
export function phasesOfLaw({ phases, expPoly }: Distribution): Phases | undefined {
  if (phases) return phases;
  if (!expPoly?.explicit || expPoly.poles.some(({ at }) => isComplex(at))) return undefined;
  const stages = expPoly.poles.flatMap(({ at, coefficients }) =>
    coefficients.map((weight, j) => ({ rate: at.neg(), chance: weight.div(at.neg().pow(j + 1)), isLast: j === 0 })),
  );
  return {
    start: stages.map(({ chance }) => chance),
    rates: stages.map(({ rate, isLast }, i) =>
      stages.map((_, j) => (j === i ? rate.neg() : j === i - 1 && !isLast ? rate : Scalar.zero)),
    ),
  };
}

const regimesOf = (process: Process): readonly Process[] => process.terms.regimes?.processes ?? [process];

/** The key of a part that has no phases, or that takes their number beyond the limit. */
export function withoutPhases(process: Process): 'wait' | 'gains' | 'claims' | undefined {
  const countOf = (law?: Distribution): number => (law && phasesOfLaw(law)?.start.length) ?? Infinity;
  const [regimes, waits] = [regimesOf(process), process.interarrival ? countOf(process.interarrival) : 1];
  if (waits > LIMITS.regimes) return 'wait';
  if (
    waits * regimes.reduce((all, { gains }) => all + 1 + (gains ? countOf(gains.poisson?.law) : 0), 0) >
    LIMITS.regimes
  )
    return 'gains';
  return regimes.every(({ hasClaims, jumps }) => !hasClaims || jumps.poisson) ? undefined : 'claims';
}

/** For a process in which nothing is `withoutPhases`. Above the threshold of `dividends`, every phase with a clock earns less. */
export function embedded(
  process: Process,
  dividends?: { readonly threshold: Scalar; readonly rate: Scalar },
): PhaseModel {
  const { regimes } = process.terms;
  const wait = process.interarrival && phasesOfLaw(process.interarrival);
  // The timed phases are the regimes, or those of the wait.
  const timed = regimes?.processes ?? wait?.start.map(() => process) ?? [process];
  const phases: Phase[] = timed.map((own) => {
    const whole = SurplusPremium.of(own);
    return {
      premium: (dividends ? whole.lessDividends(dividends.threshold, dividends.rate) : whole).formula,
      diffusion: own.diffusion,
      hasClock: true,
    };
  });
  type Entries = (readonly [phase: number, value: Scalar])[];
  const moves: { rates: Entries; to: Entries; claim?: Distribution }[] = [];
  const placed = (values: readonly Scalar[], first: number): Entries => values.map((value, k) => [first + k, value]);
  const exitsOf = ({ rates }: Phases, first: number): Entries =>
    placed(
      rates.map((row) => total([...row]).neg()),
      first,
    );
  const addSwitches = (rates: Phases['rates'], first: number, claims: Regimes['claims'] = []): void =>
    rates.forEach((row, i) =>
      row.forEach(
        (rate, j) =>
          i === j ||
          rate.isZero() ||
          moves.push({ rates: [[first + i, rate]], to: [[first + j, Scalar.one]], claim: claims[i]?.[j] }),
      ),
    );
  addSwitches(regimes?.switching ?? wait?.rates ?? [], 0, regimes?.claims);
  if (wait) moves.push({ rates: exitsOf(wait, 0), to: placed(wait.start, 0), claim: process.jumps.poisson?.law });
  timed.forEach(({ jumps, gains }, k) => {
    const here: Entries = [[k, Scalar.one]];
    if (jumps.poisson && !wait) moves.push({ rates: [[k, jumps.poisson.rate]], to: here, claim: jumps.poisson.law });
    const [gain, first] = [gains?.poisson && phasesOfLaw(gains.poisson.law), phases.length];
    if (!gain || !gains?.poisson) return;
    phases.push(...gain.start.map(() => ({ premium: ONE, diffusion: Scalar.zero, hasClock: false })));
    moves.push(
      { rates: [[k, gains.poisson.rate]], to: placed(gain.start, first) },
      { rates: exitsOf(gain, first), to: here },
    );
    addSwitches(gain.rates, first);
  });
  const dense = (entries: Entries): Scalar[] =>
    phases.map((_, k) => entries.find(([phase]) => phase === k)?.[1] ?? Scalar.zero);
  return {
    phases,
    moves: moves.map(({ rates, to, claim }) => ({ rates: dense(rates), to: dense(to), claim })),
    start: dense(placed(regimes?.start ?? wait?.start ?? [Scalar.one], 0)),
  };
}

/** The generator of the chain, whether or not its moves bring claims. */
export const generatorOf = ({ phases, moves }: PhaseModel): Scalar[][] =>
  phases.map((_, i) =>
    phases.map((_, j) =>
      total(
        moves.flatMap(({ rates, to }) =>
          rates[i].isZero() ? [] : rates[i].mul(i === j ? to[j].sub(Scalar.one) : to[j]),
        ),
      ),
    ),
  );

/** The claims of a move, at the rate 1, as a process of their own. */
export const claimsOf = (claim: Distribution): Process =>
  new Process({ premium: Scalar.zero, diffusion: Scalar.zero, claims: compoundPoisson(Scalar.one, claim) });

/** The regimes with their claims, and nothing else. */
export function claimsOfRegimes(regimes: Regimes): PhaseModel {
  const processes = regimes.processes.map(({ claimsAlone }) => claimsAlone);
  return embedded(new Process({ ...processes[0].terms, regimes: { ...regimes, processes } }));
}
