// What a path needs of each regime. A model without any is one.

import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Process } from '../models/process.js';
import { SurplusPremium } from '../models/surplus-premium.js';
import type { DividendFlow } from '../theory/rules/pair.js';
import { Flow } from './flow.js';
import { type Sampler, samplerOf } from './sampler.js';

export interface Regime {
  readonly premium: number;
  readonly variance: number;
  readonly flow?: Flow;
  readonly rate: number;
  readonly claims?: Sampler;
  readonly gainRate: number;
  readonly gains?: Sampler;
  /** The rate of a switch to each other regime, their sum, and the claim that each brings. */
  readonly switching: readonly number[];
  readonly leaving: number;
  readonly switchClaims: readonly (Sampler | undefined)[];
  /** The rate of all events. */
  readonly events: number;
}

function flowOf(process: Process, dividends?: DividendFlow): Flow | undefined {
  const whole = SurplusPremium.of(process);
  return dividends
    ? new Flow(whole.lessDividends(dividends.threshold, dividends.rate))
    : process.terms.varying && new Flow(whole);
}

export function regimesOf(process: Process, dividends?: DividendFlow): Regime[] {
  const { processes = [process], switching: rates = [], claims: atSwitches = [] } = process.terms.regimes ?? {};
  return processes.map((own, i) => {
    const [claims, gains] = [own.jumps, own.gains].map((part) => part?.poisson && samplerOf(part.poisson.law.parts()));
    const [rate, gainRate] = [own.jumps, own.gains].map((part) => (part?.poisson ? numberOf(part.poisson.rate) : 0));
    const [premium, variance] = [numberOf(own.premium), 2 * numberOf(own.diffusion)];
    const switching = (rates[i] ?? []).map((value, j) => (i === j ? 0 : numberOf(value)));
    const leaving = switching.reduce((a, b) => a + b, 0);
    const switchClaims = (atSwitches[i] ?? []).map((law) => law && samplerOf(law.parts()));
    const events = rate + gainRate + leaving || (variance > 0 && premium ** 2 / variance / 2) || 1;
    return {
      premium,
      variance,
      flow: flowOf(own, dividends),
      rate,
      claims,
      gainRate,
      gains,
      switching,
      leaving,
      switchClaims,
      events,
    };
  });
}

/** The variance per unit of time over the drift in the long run. A stay in a regime adds the square of what it gains beyond that drift. */
export function safeDistanceOf(
  process: Process,
  regimes: readonly Regime[],
  wait: Sampler | undefined,
  dividends?: DividendFlow,
): number {
  const drift = process.drift ? numberOf(process.drift) : -Infinity;
  const variances = regimes.map(
    ({ premium, variance, rate, claims, gainRate, gains, switching, switchClaims, leaving }) => {
      const own = premium - rate * (claims?.mean ?? 0) + gainRate * (gains?.mean ?? 0);
      const ofSwitches = switching.reduce(
        (total, often, j) => total + often * (switchClaims[j]?.meanSquare ?? 0),
        leaving && (own - drift) ** 2 / leaving,
      );
      return (
        variance +
        rate * (claims?.meanSquare ?? 0) +
        gainRate * (gains?.meanSquare ?? 0) +
        (wait ? rate * premium ** 2 * wait.meanSquare : 0) +
        ofSwitches
      );
    },
  );
  const variance = Math.max(...variances);
  return flowOf(process, dividends)?.safeDistance(variance) ?? (drift > 0 ? variance / drift : Infinity);
}
