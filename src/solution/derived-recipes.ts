// Recipes that are made from others: with formulas in place of symbols, and derivatives.
import { type Expr, isSymbolFree, notation, substitute, symbol, symbolsOf, ZERO } from '../algebra/expr/expr.js';
import { step } from '../algebra/print/step.js';
import { type Parameter, readFormula } from '../algebra/read/read-formula.js';
import { canonicalName } from '../algebra/read/tokens.js';
import { inField, invalid, quoted, unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { slopeInParameter, slopeInVariable } from '../inversion/differentiate.js';
import { suggestion } from '../suggest.js';
import type { Answer } from './answer.js';
import type { Recipe } from './outcome.js';

/** The recipe for these values, and those of them that are numbers. A value that is a formula takes the place of its symbol. */
export function recipeWith(
  typed: Recipe,
  values: Readonly<Record<string, Parameter>>,
  field: string,
): { recipe: Recipe; numbers: Record<string, Parameter> } {
  if (typeof values !== 'object' || values === null || Array.isArray(values))
    throw invalid('names with their values are expected', field);
  const recipe =
    typed.latent && Object.keys(values).some((name) => canonicalName(name) === typed.latent?.name)
      ? typed.latent.recipe()
      : typed;
  const read = Object.entries(values).map(
    ([name, value]) => [canonicalName(name), inField(field, () => readFormula(value))] as const,
  );
  const formulas = new Map(read.filter(([name, value]) => recipe.symbols.includes(name) && !isSymbolFree(value)));
  const numbers = Object.fromEntries(Object.entries(values).filter(([name]) => !formulas.has(canonicalName(name))));
  if (formulas.size === 0) return { recipe, numbers };
  const added = [...symbolsOf(...formulas.values())];
  const circular = added.find((name) => formulas.has(name));
  if (circular) throw invalid(`${circular} is given a formula, so no formula can hold it`, field);
  const derive = (context: Context): Answer =>
    recipe.derive({
      ...context,
      bindings: new Map([
        ...context.bindings,
        ...[...formulas].map(([name, value]) => [name, substitute(value, context.bindings)] as const),
      ]),
    });
  return {
    recipe: {
      ...recipe,
      symbols: [...new Set([...recipe.symbols.filter((name) => !formulas.has(name)), ...added])],
      derive,
    },
    numbers,
  };
}

/** The derivative in a variable, the first unless one is named, or in a symbol. */
export function recipeOfSlope(recipe: Recipe, wanted: string | undefined): Recipe {
  const derive = (context: Context): Answer => {
    const answer = recipe.derive(context);
    const { variables, formula, outside = [], axes } = answer;
    if (!formula || answer.method === 'simulate')
      throw unsupported('only a function that is not simulated has a derivative');
    const name = wanted === undefined ? variables[0] : canonicalName(wanted);
    if (![...variables, ...recipe.symbols].includes(name))
      throw invalid(
        `${quoted(String(name))} is neither a variable nor a symbol${suggestion(String(name), [...variables, ...recipe.symbols])}`,
      );
    const slopeOf = (part: (answer: Answer) => Expr | string): Expr | string =>
      typeof part(answer) === 'string'
        ? part(answer)
        : variables.includes(name)
          ? slopeInVariable(part(answer) as Expr, name, variables, () => axes?.[variables.indexOf(name)].unit() ?? 1)
          : slopeInParameter((other) => part(recipe.derive(other)) as Expr, name, variables, context);
    const label = notation('diff(#1, #2)', '\\frac{\\partial}{\\partial #2} #1', answer.label, symbol(name));
    return {
      label,
      variables,
      axes,
      formula: slopeOf((own) => own.formula ?? ZERO) as Expr,
      outside: outside.map((piece, k) => ({
        ...piece,
        short: undefined,
        value: slopeOf((own) => own.outside?.[k]?.value ?? ZERO),
      })),
      method: answer.method,
      truth: answer.truth && { formula: slopeOf((own) => own.truth?.formula ?? ZERO) as Expr },
      facts: answer.facts,
      definition: answer.definition,
      shown: () => [label, ...(answer.shown?.() ?? [])],
      steps: () => [...answer.steps(), step(['The result is differentiated in ', symbol(name), '.'])],
    };
  };
  return { ...recipe, caption: `derivative of the ${recipe.caption}`, latent: undefined, derive };
}
