// The public description of a surplus, read and checked.
import { Conditions, type Scope } from '../algebra/assumptions.js';
import { budgeted } from '../algebra/budget.js';
import { type Bindings, type Expr, isCall, NO_BINDINGS, number, symbolsOf } from '../algebra/expr/expr.js';
import { Formula } from '../algebra/public/formula.js';
import { readFormula } from '../algebra/read/read-formula.js';
import { attempt, inField, invalid, unsupported } from '../errors.js';
import { checkKeys } from '../options.js';
import type { ClaimsUsed } from '../solution/answer.js';
import { exponentTerms, type TypedParts } from './exponent-terms.js';
import { dataWithin } from './fit.js';
import type { Jumps } from './jumps.js';
import { Law, toLawNode } from './law.js';
import type { Definition, LawNode } from './laws/definition.js';
import { PERTURBATIONS, SUBORDINATORS } from './levy-parts.js';
import { type Fact, Process, requireExponent } from './process.js';
import { type DataSource, findDefinition, readCall, readLawSyntax } from './read-law.js';
import { checkCombination, LAW_KEYS, MODEL_KEYS, type ModelSpec, NUMBER_KEYS } from './spec.js';

/** The process that the text names, if it is one of these. */
function readProcess(text: string, definitions: readonly Definition<Jumps>[]): LawNode<Jumps> | undefined {
  if (!/process|stable/i.test(text)) return undefined;
  const syntax = readLawSyntax(text);
  const definition = syntax.kind === 'call' ? findDefinition(syntax.value, definitions) : undefined;
  return definition && readCall(syntax, definition);
}

function readPerturbation(text: unknown): LawNode<Jumps> {
  const perturbation = typeof text === 'string' && readProcess(text, PERTURBATIONS);
  if (!perturbation) throw invalid('it must be stable(alpha, scale) or temperedStable(alpha, scale, decay)');
  return perturbation;
}

/** `gamma(4, 2)` is both a law and the incomplete gamma function. As a whole rate it is far more likely meant as the law. */
function refuseLawAsRate(key: string, typed: unknown, rate: Expr | undefined): void {
  if (typeof typed === 'string' && /^[\s(]*gamma\s*\(/i.test(typed) && rate && isCall(rate, 'upperGamma'))
    throw invalid(
      `it is a number, not a law, so a mixed Poisson rate cannot be given here. If the incomplete gamma function was meant, write 1 * ${typed.trim()}`,
      key,
    );
}

function claimsPerYear(claims: LawNode | undefined): number {
  const [perYear, other] = claims?.nodes().flatMap((node) => node.perYear ?? []) ?? [];
  if (typeof perYear === 'number' && other === undefined) return perYear;
  throw invalid(
    typeof perYear === 'string'
      ? perYear
      : 'it can be taken from dates only if the claims are one file with a column of dates',
    'rate',
  );
}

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
  private readonly numbers = new Map<string, Expr>();
  private readonly laws = new Map<string, LawNode>();
  private readonly processes = new Map<string, LawNode<Jumps>>();
  private readonly typed: TypedParts = { numbers: this.numbers, laws: this.laws, processes: this.processes };
  /** @internal The laws and processes as they were typed. */
  readonly texts: readonly Fact[];
  private general?: [Process, Conditions];

  /** @internal */
  constructor(spec: ModelSpec, data?: DataSource) {
    checkKeys(spec, MODEL_KEYS, 'the model');
    checkCombination(spec);
    const isFromDates = typeof spec.rate === 'string' && /^\s*from[ -]dates\s*$/i.test(spec.rate);
    for (const key of NUMBER_KEYS) {
      const value = spec[key];
      if (value !== undefined && !(key === 'rate' && isFromDates))
        this.numbers.set(
          key,
          inField(key, () => readFormula(value, key === 'exponent' ? ['s'] : key === 'premium' ? ['u'] : [])),
        );
    }
    for (const key of LAW_KEYS) {
      const value = spec[key];
      const subordinator =
        key === 'claims' && typeof value === 'string'
          ? inField(key, () => readProcess(value, SUBORDINATORS))
          : undefined;
      if (subordinator) this.processes.set(key, subordinator);
      else if (value !== undefined)
        this.laws.set(
          key,
          inField(key, () => toLawNode(value, data)),
        );
    }
    for (const key of ['rate', 'gainRate'] as const) refuseLawAsRate(key, spec[key], this.numbers.get(key));
    if (isFromDates) this.numbers.set('rate', number(claimsPerYear(this.laws.get('claims'))));
    const arrival = (['rate', 'wait'] as const).find((key) => spec[key] !== undefined);
    if (arrival && this.processes.has('claims'))
      throw invalid('a subordinator makes its own arrivals, so it takes no rate or wait', arrival);
    if (spec.perturbation !== undefined)
      this.processes.set(
        'perturbation',
        inField('perturbation', () => readPerturbation(spec.perturbation)),
      );
    this.texts = [...LAW_KEYS, 'perturbation' as const, 'exponent' as const].flatMap((name) => {
      const value = spec[name];
      return value === undefined ? [] : { name, value: value instanceof Law ? value.name : String(value) };
    });
    this.formulas = [
      ...this.numbers.values(),
      ...[...this.laws.values(), ...this.processes.values()].flatMap((law) => law.formulas()),
    ];
    this.symbols = [...symbolsOf(...this.formulas)].filter((name) => !['s', 'x', 'u'].includes(name));
    // With symbols, a model that is beyond a limit may still serve once they have values.
    if (this.symbols.length > 0) attempt(() => this.process(), 'unsupported', 'limit');
    else this.process();
  }

  /** @internal Only the claims of a period need none. */
  requirePremium(): void {
    if (!['premium', 'loading', 'interest', 'exponent'].some((key) => this.numbers.has(key)) && !this.laws.has('gains'))
      throw invalid('a model needs a premium or a loading', 'premium');
  }

  /** @internal */
  claimsUsed(): ClaimsUsed[] {
    return [...this.laws.values()].flatMap(dataWithin);
  }

  /** @internal How many claims each list of data holds. */
  get sampleSizes(): number[] {
    return [...this.laws.values()]
      .flatMap((law) => law.nodes())
      .flatMap(({ args }) => (args.get('amounts') as Float64Array | undefined)?.length ?? []);
  }

  /** @internal */
  get hasDefaultRate(): boolean {
    return !this.numbers.has('rate') && !this.laws.has('wait');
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
      return [
        budgeted(() => new Process(exponentTerms(this.typed, { bindings, conditions, resample: context?.resample }))),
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
