// A closed form as a paper prints it. One that fills many lines gives way to an identity in W, or to a sum over the roots.

import { apartFromBudget } from '../algebra/budget.js';
import { type Expr, ZERO, symbol, apply, argumentsOf, isCall } from '../algebra/expr/expr.js';
import { asSumOverRoots } from '../algebra/normal/root-sum.js';
import { Samples } from '../algebra/normal/samples.js';
import { NamedFunctions } from '../algebra/print/function-names.js';
import { CONTINUED } from '../algebra/print/latex.js';
import { attempt } from '../errors.js';
import type { Answer } from './answer.js';
import { type Form, formOf, resultOf, shownPieces } from './pieces.js';

/** The pieces of a result, and the equations of the functions that it names. */
export interface Paper {
  readonly form: Form;
  readonly definitions: readonly Expr[];
}

/** The symbolic work for each shorter form, about half a second. */
const MOST_WORK = 500_000;

function inNamedFunctions(answer: Answer, assumptions: readonly Expr[]): Paper | undefined {
  const [functions, { formula = ZERO, outside = [] }] = [new NamedFunctions(), answer.inNames?.() ?? answer];
  if (answer.isExpanded || formula.kind === 'curve') return undefined;
  const kept = functions.keep(formula);
  const pieces = outside.map((piece) => ({
    ...piece,
    value: typeof piece.value === 'string' ? piece.value : functions.keep(piece.value),
  }));
  if (functions.used.size === 0) return undefined;
  const x = symbol('x');
  return {
    form: formOf({ ...answer, outside: pieces }, kept, assumptions),
    definitions: [...functions.used].map(([curve, name]) =>
      resultOf(
        formOf(
          { ...answer, variables: ['x'], outside: [{ side: '<', limit: ZERO, value: '' }], atoms: [] },
          apply(curve, x),
          assumptions,
        ),
        ['x'],
        name(x),
      ),
    ),
  };
}

function overRoots({ formula = ZERO, variables }: Answer, form: Form, assumptions: readonly Expr[]): Paper | undefined {
  const [piece, ...others] = shownPieces(form, variables);
  const total =
    others.length === 0 && variables.length === 1
      ? asSumOverRoots(formula, variables[0], new Samples(assumptions))
      : undefined;
  return total && { form: { ...form, pieces: [{ ...piece, formula: total }] }, definitions: [] };
}

function withShortEnd({ outside = [] }: Answer, form: Form): Paper | undefined {
  const [short, last] = [outside.at(-1)?.short, form.pieces.at(-1)];
  const isAbove = last?.conditions.length === 1 && isCall(last.conditions[0], '>') && form.pieces.length > 1;
  return short && isAbove
    ? { form: { ...form, pieces: form.pieces.with(-1, { ...last, formula: short }) }, definitions: [] }
    : undefined;
}

/** `latexOf` sets a candidate. The expanded form stays unless one of its lines has to be broken. */
export function paperOf(
  answer: Answer,
  form: Form,
  assumptions: readonly Expr[],
  latexOf: (paper: Paper) => string,
): Paper {
  const expanded = { form, definitions: [] };
  if (!latexOf(expanded).includes(CONTINUED)) return expanded;
  const others = [
    () => inNamedFunctions(answer, assumptions),
    () => overRoots(answer, form, assumptions),
    () => withShortEnd(answer, form),
  ].flatMap(
    (shorter) => attempt(() => apartFromBudget(shorter, MOST_WORK), 'limit', 'invalid-input', 'unsupported') ?? [],
  );
  return others.reduce((best, next) => (latexOf(next).length < latexOf(best).length ? next : best), expanded);
}

/** Two exponentials with their coefficients hold a surd so often. */
const MOST_SURDS = 4;

/** Whether one square root of a number stands in the formula so often that the roots are better named. */
export function repeatsSurd({ pieces }: Form): boolean {
  const counts = new Map<string, number>();
  const count = (expr: Expr): void => {
    const [base, exponent] = argumentsOf(expr);
    if (expr.kind === 'power' && base.kind === 'number' && exponent.kind === 'number' && exponent.value.d === 2n)
      counts.set(base.value.toString(), (counts.get(base.value.toString()) ?? 0) + 1);
    argumentsOf(expr).forEach(count);
  };
  pieces.forEach(({ formula }) => count(formula));
  return Math.max(...counts.values()) > MOST_SURDS;
}
