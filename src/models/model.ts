// The public description of a surplus, read and checked.
import { Conditions, type Scope } from '../algebra/assumptions.js';
import { budgeted } from '../algebra/budget.js';
import { type Bindings, type Expr, NO_BINDINGS, symbolsOf } from '../algebra/expr/expr.js';
import { Formula } from '../algebra/public/formula.js';
import { attempt, invalid, unsupported } from '../errors.js';
import { checkKeys } from '../options.js';
import type { ClaimsUsed } from '../solution/answer.js';
import type { Recipe } from '../solution/outcome.js';
import { exponentTerms } from './exponent-terms.js';
import { dataWithin } from './fitting/fitted-law.js';
import { Law } from './law.js';
import { type LawNode, sampleSizeOf } from './laws/definition.js';
import type { TypedParts } from './lines.js';
import { type Fact, Process, requireExponent } from './process.js';
import type { DataSource } from './read-law.js';
import { meanTerms } from './regimes/mean-terms.js';
import { readRegimes, type TypedChain } from './regimes/read-regimes.js';
import { CHAIN_KEYS, checkCombination, LAW_KEYS, MODEL_KEYS, type ModelSpec } from './spec.js';
import { readParts } from './typed-parts.js';

const asTyped = (value: unknown): string =>
  Array.isArray(value)
    ? `[${value.map(asTyped).join(', ')}]`
    : value instanceof Law
      ? value.name
      : typeof value === 'object' && value
        ? `{${Object.entries(value)
            .map(([key, own]) => `${key}: ${asTyped(own)}`)
            .join(', ')}}`
        : String(value);

/**
 * A surplus process u + X_t, known by its Laplace exponent: E exp(s X_t) = exp(t κ(s)).
 *
 * @group Describing a surplus
 * @example
 * const model = riskModel({ premium: 'c', rate: 'lambda', claims: 'exponential(beta)' });
 * model.exponent.derivative().toLatex();
 */
export class RiskModel {
  /** The free symbols of the model. */
  readonly symbols: readonly string[];
  /** @internal All that was typed. */
  readonly formulas: readonly Expr[];
  private readonly typed: readonly TypedParts[];
  private readonly chain?: TypedChain;
  private readonly laws: readonly LawNode[];
  /** @internal The laws and processes as they were typed. */
  readonly texts: readonly Fact[];
  private general?: [Process, Conditions];

  /** @internal */
  constructor(spec: ModelSpec, data?: DataSource) {
    checkKeys(spec, MODEL_KEYS, 'the model');
    checkCombination(spec);
    const { specs, chain } = readRegimes(spec, data);
    [this.typed, this.chain] = [specs.map((own) => readParts(own, data)), chain];
    const all = this.typed.flatMap((own) => [own, ...(own.lines ?? [])]);
    this.laws = [
      ...all.flatMap(({ laws }) => [...laws.values()]),
      ...(chain?.claims.flat().filter((law) => law !== undefined) ?? []),
    ];
    this.texts = [...LAW_KEYS, 'lines' as const, 'perturbation' as const, 'exponent' as const, ...CHAIN_KEYS].flatMap(
      (name) => (spec[name] === undefined ? [] : { name, value: asTyped(spec[name]) }),
    );
    this.formulas = [
      ...all.flatMap(({ numbers }) => [...numbers.values()]),
      ...[...this.laws, ...this.typed.flatMap(({ processes }) => [...processes.values()])].flatMap((law) =>
        law.formulas(),
      ),
      ...(chain ? [...chain.switching.flat(), ...[chain.start ?? []].flat()] : []),
    ];
    this.symbols = [...symbolsOf(...this.formulas)].filter((name) => !['s', 'x', 'u'].includes(name));
    // With symbols, a model that is beyond a limit may still serve once they have values.
    if (this.symbols.length > 0) attempt(() => this.process(), 'unsupported', 'limit');
    else this.process();
  }

  private has(key: string): boolean {
    return this.typed.some(({ numbers, laws }) => numbers.has(key) || laws.has(key));
  }

  /** @internal Only the claims of a period need none. */
  requirePremium(): void {
    if (!['premium', 'loading', 'interest', 'exponent', 'gains'].some((key) => this.has(key)))
      throw invalid('a model needs a premium or a loading', 'premium');
  }

  /** @internal */
  claimsUsed(scope: Scope): ClaimsUsed[] {
    return this.laws.flatMap((law) => dataWithin(law, { ...scope, conditions: new Conditions() }));
  }

  /** @internal What a bootstrap draws anew, and what it holds fixed. */
  get resampling(): ReturnType<NonNullable<Recipe['resampling']>> {
    const [all, nodes] = [
      this.typed.flatMap((own) => [own, ...(own.lines ?? [])]),
      this.laws.flatMap((law) => law.nodes()),
    ];
    const fits = nodes.filter(({ definition }) => definition.name === 'fit');
    const keys = all.flatMap(({ numbers, laws, isFromDates }) => [
      ...[...numbers.keys()].filter((key) => !(key === 'rate' && isFromDates)),
      ...[...laws].flatMap(([key, law]) => (law.nodes().some(({ listing }) => listing) || key === 'claims' ? [] : key)),
    ]);
    const words = keys.map((key) => `the ${key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}`);
    return {
      drawn: [
        'the claim sizes',
        all.some(({ isFromDates }) => isFromDates) && 'their number',
        fits.length > 0 && 'the fit to them',
      ].filter((part) => part !== false),
      fixed: [
        ...new Set([...(this.hasDefaultRate ? ['the rate'] : []), ...words]),
        ...(fits.length > 0 ? ['the family'] : []),
        ...(fits.some(({ args }) => args.has('above')) ? ['the level of the tail'] : []),
      ],
    };
  }

  /** @internal How many claims each list of data holds. */
  get sampleSizes(): number[] {
    return this.laws.flatMap((law) => law.nodes()).flatMap((node) => sampleSizeOf(node) ?? []);
  }

  /** @internal */
  get hasDefaultRate(): boolean {
    return !['rate', 'counts', 'wait'].some((key) => this.has(key)) && !this.typed[0].lines;
  }

  /** κ(s), to print, differentiate and evaluate. A model with waits has none. */
  get exponent(): Formula {
    this.requirePremium();
    const process = this.process();
    requireExponent(process);
    if (process.interarrival)
      throw unsupported('a model with waits is not a Lévy process, and has no Laplace exponent', 'wait');
    return new Formula(process.exponent(), 's');
  }

  /** @internal The process for the values of the context, which learns of its assumptions. */
  process(context?: Scope): Process {
    const resolve = (bindings: Bindings): [Process, Conditions] => {
      const conditions = new Conditions();
      const scope = { bindings, conditions, resample: context?.resample };
      return [
        budgeted(
          () =>
            new Process(this.chain ? meanTerms(this.typed, this.chain, scope) : exponentTerms(this.typed[0], scope)),
        ),
        conditions,
      ];
    };
    const [process, conditions] =
      context && (context.resample !== undefined || this.symbols.some((name) => context.bindings.has(name)))
        ? resolve(context.bindings)
        : (this.general ??= resolve(NO_BINDINGS));
    context?.conditions.include(conditions);
    return process;
  }
}

/**
 * Describes a surplus process. Any parameter is a number or a formula, and a free name is a symbol.
 *
 * @group Describing a surplus
 * @example
 * riskModel({ premium: 1, rate: 3, claims: '1/2 * exponential(3) + 1/2 * exponential(7)' });
 */
export const riskModel = (spec: ModelSpec): RiskModel => new RiskModel(spec);
