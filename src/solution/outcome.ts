// One derivation of a recipe, with what is printed of it.
import { Conditions } from '../algebra/assumptions.js';
import { budgeted } from '../algebra/budget.js';
import { hasClosedForm, isRefinable, Precisions } from '../algebra/evaluate/evaluator.js';
import {
  type Bindings,
  type Constant,
  type Expr,
  isSymbolFree,
  named,
  type Phrase,
  symbol,
  ZERO,
} from '../algebra/expr/expr.js';
import { denied } from '../algebra/normal/regions.js';
import { equation } from '../algebra/print/cases.js';
import {
  approximation,
  constantsNeeded,
  listed,
  roundedExpr,
  roundFormula,
  Statement,
  writeOut,
} from '../algebra/print/statement.js';
import { type Step, step } from '../algebra/print/step.js';
import { attempt, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { cached, lazy } from '../lazy.js';
import { Approx, correctDigits } from '../numeric/disc.js';
import type { Answer, MethodUsed } from './answer.js';
import { repeatsSurd, type Paper, paperOf } from './paper.js';
import { type Form, formOf, outerConditions, resultOf } from './pieces.js';
import { Values } from './values.js';

/** How a quantity is derived, and which symbols its inputs hold. */
export interface Recipe {
  /** The quantity in a few words. */
  readonly caption: string;
  readonly symbols: readonly string[];
  readonly options: Options;
  /** The most significant figures among the decimals in its inputs. */
  readonly figures?: number;
  /** The number of claims in its smallest list of data; infinite without any. */
  readonly sample?: number;
  /** In words: what a bootstrap draws anew, and what it holds fixed. */
  readonly resampling?: () => { readonly drawn: readonly string[]; readonly fixed: readonly string[] };
  /** A name that has a meaning here, and is a plain symbol in another recipe, which serves once it is given a value. */
  readonly latent?: { readonly name: string; recipe(): Recipe };
  derive(context: Context): Answer;
}

/** The most digits that a numeric method is asked for. */
const NUMERIC_DIGITS = 12;

/** For a numeric method, digits are a tolerance. */
const seekingDigits = (options: Options): Options =>
  options.digits && options.digits <= NUMERIC_DIGITS
    ? { ...options, tolerance: Math.min(options.tolerance ?? 1, Number(`1e-${options.digits}`)) }
    : options;

/** An answer, with what is made from it on request: its formula on paper and its numbers. */
export class Outcome {
  readonly conditions: Conditions;
  readonly answer: Answer;
  readonly method: MethodUsed;
  private readonly options: Options;
  private readonly statements = new Map<Paper, Map<boolean, Statement>>();

  constructor(
    readonly recipe: Recipe,
    private readonly bindings: Bindings,
    resample?: number,
    namesRoots = false,
  ) {
    this.conditions = new Conditions(namesRoots);
    const options = (this.options = seekingDigits(recipe.options));
    this.answer = budgeted(() => recipe.derive({ bindings, options, conditions: this.conditions, resample }));
    this.method = this.answer.method ?? (hasClosedForm(this.answer.formula ?? ZERO) ? 'exact' : 'numeric');
    if (options.method === 'simulate' && this.method !== 'simulate')
      throw unsupported('this quantity cannot be simulated', 'method');
    if (options.method === 'bounds' && this.method !== 'bounds')
      throw unsupported('bounds are proven only for ruin, capital and aggregate; leave the method out', 'method');
    if (options.method === 'exact' && this.method !== 'exact') {
      throw unsupported(
        'this result has no closed form, as its transform is not rational or it needs an integral; leave the method out',
        'method',
      );
    }
    if (
      options.digits &&
      this.method !== 'exact' &&
      (this.method !== 'numeric' || options.digits > NUMERIC_DIGITS) &&
      (this.answer.truth || !(this.answer.formula && isRefinable(this.answer.formula)))
    ) {
      const reason =
        this.method === 'numeric'
          ? `more than ${NUMERIC_DIGITS} digits can be had only from a closed form`
          : 'a simulation, an approximation or a bound has no digits to choose';
      throw unsupported(reason, 'digits');
    }
  }

  /** Whether it has a formula to print. */
  get hasForm(): boolean {
    return this.method === 'exact' || (this.method === 'approximate' && hasClosedForm(this.answer.formula ?? ZERO));
  }

  readonly reported = lazy((): readonly Constant[] => budgeted(() => this.answer.constants?.() ?? []));

  /** One that cannot be reached is left out. */
  readonly verdict = lazy((): string[] => {
    const text = attempt(() => budgeted(() => this.answer.verdict?.()), 'accuracy', 'limit');
    return text ? [text] : [];
  });

  /** The closed form in normal form. */
  readonly form = lazy((): Form | undefined => this.formFor(false));

  /** With `guarded`, for a language in which no exponential may overflow. */
  formFor(guarded: boolean): Form | undefined {
    const { answer, conditions } = this;
    const { formula } = answer;
    return formula && this.hasForm
      ? budgeted(() => formOf(answer, formula, conditions.assumptions, guarded))
      : undefined;
  }

  formula(): Expr | undefined {
    return this.form()?.main;
  }

  /** The roots that the derivation used. They have values whether or not the formula still needs them. */
  roots(): Constant[] {
    const { formula } = this.answer;
    return formula && this.method === 'exact'
      ? constantsNeeded([writeOut(formula)]).filter(({ spec }) => spec.side)
      : [];
  }

  /** The conditions on the variable under which the main formula holds. */
  readonly domain = lazy((): Expr[] => outerConditions(this.answer).map(denied));

  private result(form: Form, labelled: boolean): Expr {
    return resultOf(form, this.answer.variables, labelled ? this.answer.label : undefined);
  }

  /** The point masses, in words. Those of a numeric result have formulas only in its own functions, and are left to its numbers. */
  atomLines(form = this.form()): Phrase[][] {
    const atoms =
      form?.atoms ?? (this.answer.atoms ?? []).filter(({ mass }) => isRefinable(mass) || !isSymbolFree(mass));
    return atoms.map(({ at, mass }) => [
      'with an atom at ',
      ...listed(at.map((x, k) => equation(symbol(this.answer.variables[k]), x))),
      ...(isRefinable(mass) ? [' of the mass ', writeOut(mass)] : []),
    ]);
  }

  /** What is printed: the closed form, or else the equations that stand for the result. */
  lines(labelled: boolean): (Expr | Phrase[])[] {
    const form = this.form();
    const shown = form ? [this.result(form, labelled)] : (this.answer.shown?.().map(writeOut) ?? this.constantLines());
    return [...shown, ...this.atomLines()];
  }

  statement(labelled: boolean): Statement {
    const { symbols, figures } = this.recipe;
    const { variables } = this.answer;
    return new Statement(this.lines(labelled), [...symbols, ...variables], this.reported(), {
      figures,
      words: variables,
    });
  }

  /** The derivation whose formulas suit a paper: one in which the result of a search, or roots that are surds, keep their names. */
  readonly forPaper = lazy((): Outcome => {
    const [{ recipe, bindings, answer }, form] = [this, this.form()];
    const withName = answer.found?.withName;
    if (!withName && !(form && repeatsSurd(form))) return this;
    const other = (): Outcome | undefined => {
      const outcome = new Outcome({ ...recipe, derive: withName ?? recipe.derive }, bindings, undefined, true);
      return !form || outcome.form() ? outcome : undefined;
    };
    return attempt(other, 'limit', 'unsupported') ?? this;
  });

  private statementOf(paper: Paper, labelled: boolean): Statement {
    return cached(
      cached(this.statements, paper, () => new Map<boolean, Statement>()),
      labelled,
      () => {
        const { form, definitions } = paper;
        const lines = [this.result(form, labelled), ...definitions, ...this.atomLines(), ...(this.answer.given ?? [])];
        return new Statement(lines, [], [], this.bare().naming);
      },
    );
  }

  private readonly paper = lazy((): Paper | undefined => {
    const form = this.form();
    return (
      form &&
      paperOf(this.answer, form, this.conditions.assumptions, (paper) => this.statementOf(paper, false).toLatex())
    );
  });

  /** What LaTeX shows. */
  onPaper(labelled: boolean): Statement {
    const paper = this.paper();
    return paper ? this.statementOf(paper, labelled) : this.statement(labelled);
  }

  /** With every number to so many significant digits. */
  rounded(labelled: boolean, digits: number): Statement {
    if (!this.form()) return this.statement(labelled);
    const precisions = new Precisions();
    const round = (phrase: Phrase): Phrase =>
      typeof phrase === 'string' ? phrase : roundFormula(phrase, digits, precisions);
    const lines = this.lines(labelled).map((line) => [line].flat().map(round));
    return new Statement(lines, this.recipe.symbols, [], { words: this.answer.variables });
  }

  private valueOf(constant: Constant): Approx {
    const value = new Precisions().approx((evaluator) => evaluator.evaluate(named(constant)), 40);
    return value.widen(Approx.of(constant.spec.uncertainty ?? 0));
  }

  /** How many digits of a constant are known. Those of a place that was searched for are few. */
  digitsOf(constant: Constant): number {
    const value = this.valueOf(constant);
    return value.holdsZero() ? Infinity : Math.max(1, correctDigits(value));
  }

  private constantLines(): Phrase[][] {
    if (this.reported().every(({ symbolFree, definition }) => !symbolFree && !definition))
      return [listed(this.reported().map(named))];
    return this.reported().map((constant) => {
      const value = constant.symbolFree
        ? roundedExpr(this.valueOf(constant), Math.min(10, this.digitsOf(constant)))
        : undefined;
      const { definition, spec } = constant;
      const defined = definition ? equation(named(constant), writeOut(definition)) : named(constant);
      return [
        value && definition?.kind !== 'number' ? approximation(defined, value) : defined,
        ...(spec.meaning ? [`, ${spec.meaning}`] : []),
      ];
    });
  }

  readonly bare = lazy(() => this.statement(false));

  // The cases of a sweep share one outcome, so each of its texts is printed once.

  private textOf = (formula: Expr): string => this.bare().naming.text(formula);

  readonly texts = lazy(() => {
    const { main, pieces = [] } = this.form() ?? {};
    const printed = ({ formula, conditions }: (typeof pieces)[number]): { text: string; domain: string } => ({
      text: this.textOf(formula),
      domain: conditions.map(this.textOf).join(' and '),
    });
    return { text: main && this.textOf(main), pieces: pieces.length > 1 ? pieces.map(printed) : undefined };
  });

  /** The constants of the formula, and the roots. */
  readonly used = lazy((): Constant[] => budgeted(() => [...this.bare().constants(), ...this.roots()]));

  readonly definitions = lazy((): Record<string, string> =>
    Object.fromEntries(
      budgeted(() => this.bare().constants()).flatMap((constant) =>
        constant.definition ? [[this.bare().naming.nameOf(constant), this.textOf(constant.definition)]] : [],
      ),
    ),
  );

  readonly assumptions = lazy((): string[] => [...new Set(this.conditions.assumptions.map(this.textOf))]);
  readonly domainText = lazy((): string => this.domain().map(this.textOf).join(' and ') || 'true');

  steps(): Step[] {
    const { answer, recipe } = this;
    const paper = budgeted(this.paper);
    const lines = paper
      ? [this.result(paper.form, true), ...paper.definitions]
      : answer.variables.length === 0 && !answer.shown
        ? this.constantLines().flatMap((line) =>
            line.filter((phrase): phrase is Expr => typeof phrase !== 'string' && phrase.kind !== 'constant'),
          )
        : [];
    const result = lines.length > 0 ? [step(`This gives the ${recipe.caption}.`, ...lines)] : [];
    const atoms = this.atomLines().map((phrases) => step(['The distribution comes ', ...phrases, '.']));
    return budgeted(() => [
      ...(answer.definition?.() ?? []),
      ...answer.steps(),
      ...result,
      ...atoms,
      ...(answer.afterwards?.() ?? []),
    ]);
  }

  readonly values = lazy((): Values => this.valuesFor());

  valuesFor(given?: ConstructorParameters<typeof Values>[4]): Values {
    if (!this.answer.formula) throw unsupported('this result has only constants, and no value at a point', 'at');
    return new Values(this.answer, this.answer.formula, this.options, () => this.formula(), given);
  }
}
