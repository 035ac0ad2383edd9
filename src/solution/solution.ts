// The public class of an answer.
import type { MathNode } from 'mathjs';
import { budgeted } from '../algebra/budget.js';
import { Precisions, withoutValue } from '../algebra/evaluate/evaluator.js';
import { type Bindings, type Expr, NO_BINDINGS, ZERO } from '../algebra/expr/expr.js';
import type { Statement } from '../algebra/print/statement.js';
import { type MathjsParser, toMathjsNode } from '../algebra/print/to-mathjs.js';
import { Formula } from '../algebra/public/formula.js';
import { RationalFunction } from '../algebra/public/rational-function.js';
import { type Parameter, readFormula } from '../algebra/read/read-formula.js';
import { attempt, beyondLimit, inField, invalid, LundbergError, unsupported } from '../errors.js';
import { isExplicit } from '../inversion/differentiate.js';
import { lazy } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { asOneCall, stepLimited } from '../progress.js';
import type { FamilyFit } from './answer.js';
import { recipeAt } from './at-point.js';
import { Bootstrap, sampleNotes } from './bootstrap.js';
import { type ConstantValue, constantValues } from './constant-values.js';
import { type DerivationStep, FITTED_DIGITS, printSteps } from './derivation.js';
import { recipeOfSlope, recipeWith } from './derived-recipes.js';
import { combinationsOf, readBindings } from './options.js';
import { Outcome, type Recipe } from './outcome.js';
import { searched } from './search.js';
import { rationalTransformOf } from './transform-of.js';
import type { Estimate, Values } from './values.js';
import { CONSTANT_BITS, servesSweep, evaluatorFor } from './general-form.js';

/** Enough paths to tell a probability to a few hundredths. */
const PILOT_PATHS = 2000;
/** Less than a pixel. */
const PILOT_TOLERANCE = 1e-3;

/**
 * The answer to a question about a model: a function that can be evaluated, printed and specialised.
 * It is immutable, and computes nothing until it is asked.
 *
 * @group Reading the answer
 * @example
 * const psi = ruinProbability(riskModel({ premium: 'c', rate: 3, claims: 'exponential(5)' }));
 * psi.toLatex();
 * psi.where({ c: 1 }).at([0, 1, 2]);
 */
export class Solution {
  /** The derivation that keeps the symbols, or why there is none. */
  private readonly general: () => Outcome | LundbergError;
  /** @internal The derivation with the values that were given. */
  readonly specific: () => Outcome;

  /** @internal */
  constructor(
    private readonly recipe: Recipe,
    private readonly bindings: Bindings = NO_BINDINGS,
    general?: () => Outcome | LundbergError,
    /** Present if the general formula gives the numbers of this case. Its own derivation then waits until it is asked for. */
    private readonly evaluator?: Precisions,
  ) {
    this.general =
      general ??
      lazy(() => {
        try {
          return new Outcome(recipe, NO_BINDINGS);
        } catch (error) {
          if (recipe.symbols.length > 0 && error instanceof LundbergError && error.code !== 'invalid-input')
            return error;
          throw error;
        }
      });
    this.specific = lazy(() => {
      const outcome = bindings.size > 0 ? new Outcome(recipe, bindings) : this.general();
      if (outcome instanceof LundbergError) throw outcome;
      return outcome;
    });
    // Bad input is refused here, not at the first use. A problem that needs values waits for them.
    if (!evaluator && (bindings.size > 0 || recipe.symbols.length === 0)) this.specific();
    else this.general();
  }

  /** @internal The outcome whose formula is printed: the general one, if it has a closed form. */
  readonly printed = lazy((): Outcome => {
    const general = this.general();
    if (
      this.bindings.size === 0 ||
      general instanceof LundbergError ||
      !(general.method === 'exact' || (general.hasForm && isExplicit(general.answer.formula ?? ZERO)))
    )
      return this.specific();
    return attempt(() => (general.formula(), general.used(), general), 'limit', 'unsupported') ?? this.specific();
  });

  /** @internal The outcome that gives the numbers. */
  bound(): Outcome {
    if (this.symbols.length > 0) throw withoutValue(this.symbols);
    return this.specific();
  }

  /** @internal The symbols that have values. */
  given(): [string, Expr][] {
    return [...this.bindings];
  }

  /** `exact` for a closed form. If it is `approximate`, the error of a value is its distance from the truth. */
  get method(): 'exact' | 'numeric' | 'simulate' | 'approximate' | 'bounds' {
    return this.serving().method;
  }

  /** The name of the function's argument, or of each argument of a joint density, joined by commas. */
  get variable(): string {
    return this.serving().answer.variables.join(', ');
  }

  /** The symbols that have no value yet. */
  get symbols(): string[] {
    return this.recipe.symbols.filter((name) => !this.bindings.has(name));
  }

  /** The closed form in the syntax of mathjs, if there is one. */
  get text(): string | undefined {
    return this.printed().texts().text;
  }

  /** The closed form piece by piece, if it has several. Together they cover every point that has a value. */
  get pieces(): { text: string; domain: string }[] | undefined {
    return this.printed()
      .texts()
      .pieces?.map((piece) => ({ ...piece }));
  }

  /** The formula of each named constant that has one, in order of use. */
  get definitions(): Record<string, string> {
    return { ...this.printed().definitions() };
  }

  /** The value of each named constant, once the symbols have values. */
  get constants(): Record<string, ConstantValue> {
    const printed = this.printed();
    const known = printed.used().filter(({ symbolFree }) => symbolFree || this.symbols.length === 0);
    if (this.evaluator) return constantValues(printed, known, this.evaluator, false, CONSTANT_BITS);
    return {
      ...constantValues(printed, known, new Precisions(this.bindings), false),
      ...(this.symbols.length === 0 &&
        constantValues(this.specific(), this.specific().reported(), new Precisions(), true)),
    };
  }

  /** What `text` assumes of the symbols besides the signs that their roles give them. */
  get assumptions(): string[] {
    return [...this.printed().assumptions()];
  }

  /** Where `text` holds. The values are right everywhere. */
  get domain(): string {
    return this.printed().domainText();
  }

  /** What the user should know about this result. */
  get notes(): string[] {
    const [printed, specific] = [this.printed(), this.serving()];
    const precisions = new Precisions(this.bindings);
    const broken = (condition: Expr): boolean =>
      attempt(() => precisions.double.evaluate(condition).isZero(), 'invalid-input', 'accuracy') ?? false;
    const warnings = (printed === specific ? [] : printed.conditions.assumptions.filter(broken)).map(
      (condition) =>
        `The values given break the formula's assumption ${printed.bare().naming.text(condition)}; the numbers are derived anew for them.`,
    );
    return [
      ...new Set([
        ...specific.conditions.notes,
        ...specific.verdict(),
        ...warnings,
        ...sampleNotes(this.recipe),
        ...(this.bootstrap()?.notes ?? []),
      ]),
    ];
  }

  /** @internal Those notes that change the meaning of the answer, each with the key that it is about. */
  get warnings(): ReadonlyMap<string, string> {
    return this.serving().conditions.warnings;
  }

  /** The point masses that go with a density. */
  get atoms(): { at: number | number[]; mass: number }[] {
    const precisions = new Precisions();
    const valueOf = (expr: Expr): number =>
      stepLimited(() =>
        precisions.approx((evaluator) => evaluator.evaluate(expr), this.method === 'exact' ? 45 : -Infinity),
      ).re;
    return ((this.evaluator ? this.serving() : this.bound()).answer.atoms ?? [])
      .map(({ at, mass }) => ({ at: at.length > 1 ? at.map(valueOf) : valueOf(at[0]), mass: valueOf(mass) }))
      .filter(({ mass }) => mass !== 0);
  }

  /** Gives values to symbols. Numbers serve the values, and the formula keeps its symbols. A formula takes the place of its symbol. */
  where(values: Readonly<Record<string, Parameter>>): Solution {
    return this.swept(values, 'where');
  }

  /** One solution for each combination of the values, the last symbol varying fastest. */
  sweep(
    values: Readonly<Record<string, readonly Parameter[]>>,
  ): { where: Record<string, Parameter>; solution: Solution }[] {
    const caseOf = this.sweeping(values);
    return combinationsOf(values).map((where) => ({ where, solution: caseOf(where) }));
  }

  /** @internal The solution for each case of this sweep. */
  sweeping(
    values: Readonly<Record<string, readonly Parameter[]>>,
  ): (where: Readonly<Record<string, Parameter>>) => Solution {
    const [general, [first]] = [this.generalOutcome(), combinationsOf(values)];
    const serves =
      general &&
      servesSweep(general, values, (where) => this.swept(where).specific()) &&
      this.swept(first).printed() === general;
    return (where) => this.swept(where, 'sweep', serves ? general : undefined);
  }

  /** @internal The derivation that gives the numbers and the notes. It may hold symbols, unlike `bound`. */
  serving(): Outcome {
    return this.evaluator ? this.printed() : this.specific();
  }

  /** @internal */
  readonly values = lazy((): Values => {
    const otherwise = (): Values => this.bound().values();
    return this.evaluator ? this.printed().valuesFor({ precisions: this.evaluator, otherwise }) : otherwise();
  });

  /** @internal */
  swept(where: Readonly<Record<string, Parameter>>, field = 'sweep', serving?: Outcome): Solution {
    const { recipe, numbers } = recipeWith(this.recipe, where, field);
    const kept = new Map([...this.bindings].filter(([name]) => recipe.symbols.includes(name)));
    const bindings = readBindings(numbers, recipe.symbols, kept, field);
    if (recipe !== this.recipe) return new Solution(recipe, bindings);
    return new Solution(recipe, bindings, this.general, serving && evaluatorFor(serving, bindings));
  }

  /** @internal A cheap stand-in, to learn the shape of the function from. */
  readonly pilot = lazy((): Solution => {
    const { options } = this.recipe;
    const isLoosened =
      this.method === 'numeric' && !this.specific().answer.found && !Object.values(options).includes('optimal');
    const cheaper =
      this.method === 'simulate'
        ? { paths: PILOT_PATHS }
        : isLoosened && { tolerance: PILOT_TOLERANCE, digits: undefined, bootstrap: undefined };
    return cheaper ? new Solution({ ...this.recipe, options: { ...options, ...cheaper } }, this.bindings) : this;
  });

  /** The derivative in the variable, or in the symbol that is named. */
  derivative(name?: string): Solution {
    return new Solution(recipeOfSlope(this.recipe, name), this.bindings);
  }

  /** The closed form as a formula of `lundberg/algebra`, with the values that were given. It holds on `domain`. */
  toFormula(): Formula {
    const outcome = this.specific();
    const formula = outcome.formula();
    if (!formula || outcome.answer.variables.length !== 1)
      throw unsupported('this result has no closed form in one variable');
    return new Formula(formula, outcome.answer.variables[0]);
  }

  /** The Laplace transform of a closed form, in s, with the values that were given. */
  transform(): RationalFunction {
    return budgeted(() => new RationalFunction(rationalTransformOf(this.specific()), 's'));
  }

  /** @internal The derivation with all symbols free, which the solutions of a sweep share. */
  generalOutcome(): Outcome | undefined {
    const general = this.general();
    return general instanceof LundbergError ? undefined : general;
  }

  /** The result at one point, which may hold symbols, as a formula. Of a joint density, give each coordinate. */
  formulaAt(...point: Parameter[]): Solution {
    return new Solution(
      recipeAt(
        this.recipe,
        inField('at', () => point.map((x) => readFormula(x))),
      ),
      this.bindings,
    );
  }

  /** The value at a point, or at each of many. A point of a joint density is a list within the list. */
  at(point: number): number;
  at(points: ArrayLike<number> | readonly (readonly number[])[]): Float64Array;
  at(points: number | ArrayLike<number> | readonly (readonly number[])[]): number | Float64Array {
    const values = this.values();
    if (typeof points !== 'object' || points === null) return values.table([points])[0];
    checkCount(points.length);
    return asOneCall(() =>
      Array.isArray(points[0])
        ? Float64Array.from(points as readonly number[][], (point) => values.estimate(point).value)
        : values.table(points as ArrayLike<number>),
    );
  }

  /** The value at a point, with a bound of its error. */
  estimate(point: number | readonly number[]): Estimate {
    const place = typeof point === 'object' && point !== null ? point : [point];
    const estimate = this.values().estimate(place);
    const interval = this.bootstrap()?.at(place);
    return interval ? { ...estimate, interval } : estimate;
  }

  /** @internal */
  readonly bootstrap = lazy(() =>
    this.recipe.options.bootstrap ? new Bootstrap(this.recipe, this.bindings) : undefined,
  );

  /** With `bootstrap`: the 95% interval of each real constant that the quantity reports. */
  get intervals(): Record<string, readonly [number, number]> {
    const outcome = this.specific();
    const entries = outcome
      .reported()
      .map((constant) => [outcome.bare().naming.nameOf(constant), this.bootstrap()?.ofConstant(constant)] as const);
    return Object.fromEntries(
      entries.flatMap(([name, interval]) =>
        interval && typeof this.constants[name] === 'number' ? [[name, interval]] : [],
      ),
    );
  }

  /** Of a fit: each family, the best first. */
  get fits(): FamilyFit[] {
    return this.serving().answer.fits?.map(({ report }) => report()) ?? [];
  }

  /** @internal The outcome that LaTeX and derivations show. */
  forPaper(): Outcome {
    return budgeted(this.printed().forPaper);
  }

  private statement(labelled: boolean, round: number | undefined, isLatex = false): Statement {
    const { sample = Infinity, symbols } = this.recipe;
    const shown = isLatex && round === undefined ? this.forPaper() : this.printed();
    const isRounded = shown.hasForm && ((symbols.length === 0 && sample < Infinity) || shown.answer.found);
    const digits = round ?? (isRounded ? FITTED_DIGITS : undefined);
    if (digits === undefined)
      return isLatex && shown.hasForm
        ? shown.onPaper(labelled)
        : labelled
          ? this.printed().statement(true)
          : this.printed().bare();
    if (!Number.isInteger(digits) || digits < 1 || digits > 17)
      throw invalid('it must be a whole number from 1 to 17', 'round');
    return this.specific().rounded(labelled, digits);
  }

  /**
   * The closed form with its "where" lines, or else the transform that is inverted.
   * With `equation`, it has its left side. With `round`, every number is given to so many significant digits, and values take the place of their symbols.
   */
  toLatex(options: { round?: number; equation?: boolean } = {}): string {
    return budgeted(() => this.statement(options.equation === true, options.round, true).toLatex());
  }

  /** The same as plain text, with the function's name. */
  toString(options: { round?: number } = {}): string {
    return budgeted(() => this.statement(true, options.round).toString());
  }

  /** The closed form as a mathjs node that needs only the variable and the symbols. In a browser, pass mathjs in. */
  toMathjs(mathjs?: MathjsParser): MathNode {
    return toMathjsNode(this.closedForm(), mathjs);
  }

  /** @internal */
  closedForm(): Expr {
    const formula = this.printed().formula();
    if (!formula) throw unsupported('this result has no closed form');
    return formula;
  }

  /** The steps from the model to the result, with the objects that were computed. */
  derivation(): DerivationStep[] {
    return printSteps(this.forPaper()).map(({ sentence, text, latex }) => ({
      sentence,
      text,
      latex,
    }));
  }
}

export function checkCount(points: number): void {
  if (!Number.isInteger(points)) throw invalid('a number or a list of numbers is expected', 'at');
  if (points > LIMITS.points) throw beyondLimit(`there are ${points} points; the limit is ${LIMITS.points}`, 'at');
}

/** The solution of a recipe, with the values that its options give. */
export function solutionOf(typed: Recipe): Solution {
  if (typed.options.bootstrap && !Number.isFinite(typed.sample))
    throw invalid('it needs claims from data, or a distribution that is fitted to them', 'bootstrap');
  const { recipe: whole, numbers } = recipeWith(
    typed,
    typed.options.where === undefined ? {} : typed.options.where,
    'where',
  );
  const recipe = searched(whole);
  return new Solution(recipe, readBindings(numbers, recipe.symbols, NO_BINDINGS));
}
