// The public class of a law.
import { Conditions } from '../algebra/assumptions.js';
import { budgeted } from '../algebra/budget.js';
import { hasClosedForm, numberOf } from '../algebra/evaluate/evaluator.js';
import { NO_BINDINGS, nodesOf, S, symbolsOf } from '../algebra/expr/expr.js';
import { constantsIn } from '../algebra/print/constant-names.js';
import { writeOut } from '../algebra/print/statement.js';
import { Formula } from '../algebra/public/formula.js';
import { type Parameter, readFormula } from '../algebra/read/read-formula.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { attempt, invalid, unsupported } from '../errors.js';
import { lazy } from '../lazy.js';
import { checkWhole } from '../limits.js';
import { latticeAim, LawOnLattices } from './composed/law-on-lattices.js';
import { TYPED_LAWS } from './fitting/fitted-law.js';
import { type Argument, type Definition, type Kind, LawNode } from './laws/definition.js';
import { DistributionFunction } from './laws/distribution-function.js';
import { type Distribution, momentOf } from './laws/distribution.js';
import { type DataSource, findDefinition, matchArguments, readLaw, readLawSyntax } from './read-law.js';

const MOST_ORDER = 50;

type Functions = Pick<DistributionFunction, 'density' | 'cumulative' | 'survival' | 'quantile'>;

function functionsOnLattices(law: Distribution): Functions {
  const lattices = new LawOnLattices(law, latticeAim(law, {}));
  const cumulative = (x: number): number => (x < 0 ? 0 : Math.max(0, Math.min(1, lattices.below(x, 1).re)));
  return {
    cumulative,
    survival: (x) => 1 - cumulative(x),
    density: (x) => (x > 0 && !lattices.unit() ? Math.max(0, lattices.above(x, 0).re) : 0),
    quantile: (p) => lattices.quantile(p).re,
  };
}

/**
 * The law of a claim, a gain or a wait. Wherever one is taken, its text serves too: `'erlang(2, beta)'`.
 *
 * @group Laws of claims
 * @example
 * const claims: Law = mixture([['1/2', exponential(3)], ['1/2', exponential(7)]]);
 */
export class Law {
  /** The name of its family, such as `exponential`. */
  readonly name: string;

  /** @internal */
  readonly node: LawNode;

  /** @internal */
  constructor(node: LawNode) {
    attempt(() => budgeted(() => node.resolve({ bindings: NO_BINDINGS, conditions: new Conditions() })), 'unsupported');
    this.node = node;
    this.name = node.definition.name;
  }

  private readonly general = lazy(() =>
    budgeted(() => this.node.resolve({ bindings: NO_BINDINGS, conditions: new Conditions() })),
  );

  private readonly numeric = lazy(() => {
    const symbols = [...symbolsOf(...this.node.formulas())].filter((name) => name !== 'x');
    if (symbols.length > 0)
      throw invalid(`the distribution holds the symbol ${symbols[0]}; only one with numbers has values`);
    const law = this.general();
    return { law, functions: law.composition ? functionsOnLattices(law) : new DistributionFunction(law.parts()) };
  });

  private functionsAt(x: number): Functions {
    if (typeof x !== 'number' || !Number.isFinite(x)) throw invalid('a finite number is expected');
    return this.numeric().functions;
  }

  /** E X^order for a whole order, which is `Infinity` where the tail is too heavy. */
  moment(order: number): number {
    checkWhole('order', order ?? NaN, 0, MOST_ORDER);
    const value = budgeted(() => momentOf(this.numeric().law, order));
    return value ? numberOf(value) : Infinity;
  }

  /** E X^order as an exact formula, which may hold symbols. It holds for those values that leave the moment finite. */
  momentFormula(order: number): Formula {
    checkWhole('order', order ?? NaN, 0, MOST_ORDER);
    const value = budgeted(() => momentOf(this.general(), order));
    if (!value) throw invalid(`the moment of order ${order} is infinite`);
    if (constantsIn(toExpr(value)).some(({ definition, spec }) => !definition && !spec.rootSet))
      throw unsupported('this moment has no formula; moment gives its value');
    return new Formula(toExpr(value), 's');
  }

  /** The Laplace transform E exp(−sX), as a formula in s. `RationalFunction.from` takes that of a rational law. */
  transform(): Formula {
    const transform = budgeted(() => this.general().transform(S));
    if (!hasClosedForm(transform) || [...nodesOf(writeOut(transform))].some(({ kind }) => kind === 'notation'))
      throw unsupported('the transform of this distribution has no formula');
    return new Formula(transform, 's');
  }

  /** The density of the continuous part. */
  density(x: number): number {
    return this.functionsAt(x).density(x);
  }

  /** P(X ≤ x). */
  cdf(x: number): number {
    return this.functionsAt(x).cumulative(x);
  }

  /** P(X > x). */
  survival(x: number): number {
    return this.functionsAt(x).survival(x);
  }

  /** The least x with P(X ≤ x) ≥ p. */
  quantile(p: number): number {
    if (!(p > 0 && p <= 1)) throw invalid('a probability above 0 and at most 1 is expected');
    return this.functionsAt(p).quantile(p);
  }
}

export function toLawNode(law: Law | string, data?: DataSource): LawNode {
  if (law instanceof Law) return law.node;
  if (typeof law !== 'string') throw invalid('a distribution is expected, such as "exponential(2)"');
  return readLaw(readLawSyntax(law), data);
}

function toArgument(value: unknown, kind: Kind): Argument {
  if (kind === 'law') return toLawNode(value as Law);
  if (kind === 'flag' || kind === 'family') return String(value);
  if (kind === 'number' || kind === 'formula') return readFormula(value as Parameter, kind === 'formula' ? ['x'] : []);
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) throw invalid('a list is expected');
  return Array.from(value as unknown[], (item) =>
    toArgument(item, kind === 'matrix' ? 'numbers' : kind === 'laws' ? 'law' : 'number'),
  );
}

const isNamed = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A law from a call in JavaScript, where a plain object gives parameters by name. */
export function makeLaw(name: string, values: readonly unknown[]): Law {
  const definition = findDefinition(name, TYPED_LAWS) as Definition;
  const given = values.flatMap((value): [string | undefined, unknown][] =>
    isNamed(value) ? Object.entries(value) : value === undefined ? [] : [[undefined, value]],
  );
  return new Law(new LawNode(definition, matchArguments(definition, given, toArgument)));
}
