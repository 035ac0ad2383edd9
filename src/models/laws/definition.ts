// How a law is defined, and how it gets its arguments.
import { type Conditions, requirePositive, requireReal, type Scope } from '../../algebra/assumptions.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { type Expr, isSymbolFree, substitute, sum } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../../errors.js';
import { seededRandom } from '../../numeric/random.js';
import { checkedBands, type Listing, resampled, sizeOfListing } from '../listing.js';
import type { Distribution } from './distribution.js';

export type Argument = Expr | LawNode | string | readonly Argument[];
export type Kind = 'number' | 'numbers' | 'matrix' | 'formula' | 'law' | 'laws' | 'text' | 'flag' | 'family';

/** What a start for a fit is made from. */
export interface Summary {
  readonly mean: number;
  /** The square of sd/mean. */
  readonly spread: number;
  readonly meanLog: number;
  readonly sdLog: number;
}

export interface Likelihood {
  readonly names: readonly string[];
  /** Those that may have either sign. The others are positive. */
  readonly signed?: readonly string[];
  logDensity(parameters: readonly number[]): (x: number, logX: number) => number;
  start(summary: Summary): number[];
  /** log P(X > x), where a quadrature of the density would be too inexact. */
  logSurvival?(parameters: readonly number[], x: number): number;
  /** Parameters for the search, where the likelihood is a long curved ridge in its own. The start is given in these. */
  fromSearched?(searched: readonly number[], summary: Summary): number[];
}

/** How a law, or a process, is written and what it is. A new law is one of these, listed in families/index.ts. */
export interface Definition<T = Distribution> {
  readonly name: string;
  /** In the order in which they may be given without their names. */
  readonly parameters: Readonly<Record<string, Kind>>;
  /** Names that may stand in place of a parameter, such as `mean` for `rate`. */
  readonly alternatives?: Readonly<Record<string, string>>;
  /** The parameters of the law that has this mean, and this square of sd/mean. */
  fromMoments?(mean: Scalar, spread: Scalar, conditions: Conditions): Readonly<Record<string, Scalar>>;
  /** How many of the first parameters must be given, if not all. */
  readonly required?: number;
  /** Present if it can be fitted to claims. */
  readonly likelihood?: Likelihood;
  build(given: Arguments): T;
}

/** A definition with its arguments, which may hold symbols. */
export class LawNode<T = Distribution> {
  /** What a definition keeps between the values of a sweep. */
  readonly memory = new Map<string, unknown>();

  constructor(
    readonly definition: Definition<T>,
    readonly args: ReadonlyMap<string, Argument>,
    /** Remarks on where the arguments came from. */
    readonly notes: readonly string[] = [],
    /** Of claims from a file or a list. */
    readonly listing?: Listing,
  ) {}

  /** It and all laws within it. */
  nodes(): LawNode<unknown>[] {
    return [
      this,
      ...[...this.args.values()].flat().flatMap((argument) => (argument instanceof LawNode ? argument.nodes() : [])),
    ];
  }

  formulas(): Expr[] {
    const within = (argument: Argument): Expr[] =>
      argument instanceof LawNode
        ? argument.formulas()
        : Array.isArray(argument)
          ? argument.flatMap(within)
          : typeof argument === 'object' && 'kind' in argument
            ? [argument]
            : [];
    return [...this.args.values()].flatMap(within);
  }

  resolve(context: Scope): T {
    for (const note of this.notes) context.conditions.note(note);
    const { definition } = this;
    const given = new Arguments(this, context);
    if (!definition.fromMoments || !given.has('sd')) return definition.build(given);
    const [mean, sd] = [given.positive('mean'), given.positive('sd')];
    const own = Object.entries(definition.fromMoments(mean, sd.div(mean).pow(2), context.conditions));
    return new LawNode(definition, new Map(own.map(([name, value]) => [name, toExpr(value)]))).resolve(context);
  }
}

/** The arguments of a law, with values for its symbols put in. */
export class Arguments {
  readonly conditions: Conditions;

  constructor(
    private readonly node: LawNode<unknown>,
    private readonly context: Scope,
  ) {
    this.conditions = context.conditions;
  }

  /** "the rate of exponential", for messages. */
  describe(name: string): string {
    return `the ${name} of ${this.node.definition.name}`;
  }

  get memory(): Map<string, unknown> {
    return this.node.memory;
  }

  has(name: string): boolean {
    return this.node.args.has(name);
  }

  formula(name: string): Expr {
    return substitute(this.node.args.get(name) as Expr, this.context.bindings);
  }

  private scalar(expr: Argument | undefined, name: string): Scalar {
    return requireReal(toScalar(substitute(expr as Expr, this.context.bindings)), this.describe(name));
  }

  number(name: string): Scalar {
    return this.scalar(this.node.args.get(name), name);
  }

  positive(name: string): Scalar {
    return requirePositive(this.number(name), this.describe(name), this.conditions);
  }

  numbers(name: string): Scalar[] {
    return (this.node.args.get(name) as Expr[]).map((expr) => this.scalar(expr, name));
  }

  matrix(name: string): Scalar[][] {
    return (this.node.args.get(name) as Expr[][]).map((row) => row.map((expr) => this.scalar(expr, name)));
  }

  /** The number of the bootstrap sample, if this is one. */
  get resample(): number | undefined {
    return this.context.resample;
  }

  /** The claims of this law, or of the law of data that is its argument `name`. A bootstrap sample draws them anew. */
  claims(name?: string): Listing {
    const node = name === undefined ? this.node : (this.node.args.get(name) as LawNode);
    for (const note of node.notes) this.conditions.note(note);
    const listing =
      node.listing ?? (node.definition.name === 'grouped' ? new Arguments(node, this.context).typedBands() : undefined);
    if (!listing) throw invalid(`${name ? this.describe(name) : 'it'} must be data(…) or grouped(…)`);
    return this.resample === undefined ? listing : resampled(listing, seededRandom(this.resample));
  }

  private typedBands(): Listing {
    const [edges, counts] = ['edges', 'counts'].map((name) => this.numbers(name));
    if (![...edges, ...counts].every(({ symbolFree }) => symbolFree))
      throw unsupported('the bands of grouped need values');
    return { amounts: [], bands: checkedBands(edges.map(numberOf), counts.map(numberOf)) };
  }

  text(name: string): string {
    return this.node.args.get(name) as string;
  }

  /** A scale, which may be given as its reciprocal, a rate. */
  scale(): Scalar {
    return this.has('scale') ? this.positive('scale') : Scalar.one.div(this.positive('rate'));
  }

  law(name: string): Distribution {
    return (this.node.args.get(name) as LawNode).resolve(this.context);
  }

  laws(name: string): Distribution[] {
    return (this.node.args.get(name) as LawNode[]).map((law) => law.resolve(this.context));
  }
}

/** The number of claims in a law of data or of bands. */
export function sampleSizeOf(node: LawNode<unknown>): number | undefined {
  if (node.listing) return sizeOfListing(node.listing);
  const counts = node.definition.name === 'grouped' ? (node.args.get('counts') as Expr[]) : [];
  return counts.length > 0 && counts.every(isSymbolFree) ? numberOf(toScalar(sum(...counts))) : undefined;
}
