// A model with regimes, for given values of the symbols: each regime, and their mean in the long run.

import { Conditions, isOne, requireNonNegative, requireReal, type Scope, shown } from '../../algebra/assumptions.js';
import { type Expr, product, substitute, sum, ZERO } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inField, invalid, unsupported } from '../../errors.js';
import { exponentTerms } from '../exponent-terms.js';
import { bothJumps, compoundPoisson, type Jumps, NO_JUMPS } from '../jumps.js';
import type { TypedParts } from '../lines.js';
import { type ExponentTerms, type Fact, Process } from '../process.js';
import { PRICE_KEYS } from '../spec.js';
import { checkGenerator, followersOf, longRunLaw, oneAmong } from './chain.js';
import type { TypedChain } from './read-regimes.js';

function startOf({ start }: TypedChain, count: number, { bindings, conditions }: Scope): Scalar[] | undefined {
  if (!start) return undefined;
  const valueOf = (expr: Expr): Scalar => toScalar(substitute(expr, bindings));
  if (Array.isArray(start)) {
    const chances = start.map((chance) => requireNonNegative(valueOf(chance), 'a probability', conditions));
    if (!isOne(total(chances), conditions)) throw invalid(`the probabilities sum to ${shown(total(chances))}, not 1`);
    return chances;
  }
  return oneAmong(valueOf(start), count);
}

const scaledJumps = ({ poisson }: Jumps, share: Scalar): Jumps[] =>
  poisson && !share.isZero() ? [compoundPoisson(poisson.rate.mul(share), poisson.law)] : [];

/** The terms tell what holds in the long run, such as the net profit and the sizes of the claims. No formula may be taken from them. */
export function meanTerms(typed: readonly TypedParts[], chain: TypedChain, scope: Scope): ExponentTerms {
  const { bindings, conditions } = scope;
  if (typed.some(({ processes }) => processes.size > 0))
    throw unsupported('a subordinator cannot be combined with switching', 'claims');
  const switching = inField('switching', () =>
    chain.switching.map((row) => row.map((rate) => requireReal(toScalar(substitute(rate, bindings)), 'a rate'))),
  );
  inField('switching', () => checkGenerator(switching, conditions));
  const given = inField('regime', () => startOf(chain, typed.length, scope));
  const isIrreducible = followersOf(switching).every(({ size }) => size === typed.length);
  if (!given && !isIrreducible)
    throw invalid('it is missing, and is needed where not every regime leads to every other', 'regime');
  const shares = longRunLaw(switching, given);
  const claims = chain.claims.map((row) => row.map((law) => inField('switchClaims', () => law?.resolve(scope))));
  const atSwitches = claims.flatMap((row, i) =>
    row.flatMap((law, j) => (law ? scaledJumps(compoundPoisson(switching[i][j], law), shares[i]) : [])),
  );
  const regimesWith = (change: (numbers: Map<string, Expr>) => void, within: Scope): Process[] =>
    typed.map((parts) => {
      const numbers = new Map(parts.numbers);
      numbers.delete('loading');
      change(numbers);
      return new Process(exponentTerms({ ...parts, numbers }, within, true));
    });
  const meanJumps = (all: readonly Process[], side: 'jumps' | 'gains'): Jumps[] =>
    all.flatMap((process, k) => scaledJumps(process[side] ?? NO_JUMPS, shares[k]));
  const together = (parts: Jumps[]): Jumps => (parts.length > 0 ? parts.reduce(bothJumps) : NO_JUMPS);

  const typedLoading = typed[0].numbers.get('loading');
  const loading =
    typedLoading && inField('loading', () => requireReal(toScalar(substitute(typedLoading, bindings)), 'it'));
  const grossPremium = (theta: Scalar): Expr => {
    const gross = regimesWith((numbers) => PRICE_KEYS.forEach((key) => numbers.delete(key)), {
      ...scope,
      conditions: new Conditions(),
    });
    const { mean } = together([...meanJumps(gross, 'jumps'), ...atSwitches]);
    if (!mean) throw invalid('the claims have an infinite mean, so a loading means nothing; give a premium', 'loading');
    return toExpr(Scalar.one.add(theta).mul(mean));
  };
  const common = loading && grossPremium(loading);
  const processes = regimesWith((numbers) => common && numbers.set('premium', common), scope);
  const meanOf = (part: (process: Process) => Scalar): Scalar =>
    total(processes.map((process, k) => part(process).mul(shares[k])));
  const [premium, jumps, gains] = [
    meanOf((process) => process.premium),
    together([...meanJumps(processes, 'jumps'), ...atSwitches]),
    meanJumps(processes, 'gains'),
  ];
  const field = processes.find(({ terms }) => terms.varying)?.terms.varying?.field;
  const formula = sum(...processes.map(({ terms }, k) => product(toExpr(shares[k]), terms.varying?.formula ?? ZERO)));
  const facts = (): Fact[] => [
    { name: 'long-run premium', value: premium },
    { name: 'long-run claims per unit of time', value: jumps.mean ?? 'infinite' },
    ...(jumps.mean && !jumps.mean.isZero() && !field
      ? [
          {
            name: 'loading',
            value: premium
              .add(together(gains).mean ?? Scalar.zero)
              .div(jumps.mean)
              .sub(Scalar.one),
          },
        ]
      : []),
  ];
  return {
    premium,
    diffusion: meanOf((process) => process.diffusion),
    claims: jumps,
    gains: gains.length > 0 ? together(gains) : undefined,
    loading: PRICE_KEYS.some((key) => typed[0].numbers.has(key)) ? undefined : loading,
    varying: field ? { formula, field } : undefined,
    facts,
    regimes: { processes, switching, claims, start: given ?? shares, isIrreducible },
  };
}
