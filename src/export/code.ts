// A closed form as a function in another language.
import { Formula } from '../algebra/public/formula.js';
import { budgeted } from '../algebra/budget.js';
import {
  argumentsOf,
  call,
  type Expr,
  isCall,
  isIndicator,
  nodesOf,
  notation,
  rebuild,
  rewrite,
  symbol,
  symbolsOf,
  ZERO,
} from '../algebra/expr/expr.js';
import { constantsIn } from '../algebra/print/constant-names.js';
import { constantsNeeded, writeOut } from '../algebra/print/statement.js';
import { printText } from '../algebra/print/text.js';
import { attempt, beyondLimit, unsupported } from '../errors.js';
import { cached } from '../lazy.js';
import { choice } from '../options.js';
import { wholeFormula, type Answer } from '../solution/answer.js';
import type { Outcome } from '../solution/outcome.js';
import { outerConditions } from '../solution/pieces.js';
import { solutionOf, type Solution } from '../solution/solution.js';
import { LANGUAGES } from './languages/index.js';
import type { Program } from './languages/rules.js';
import { formulasOf, type Parts, partsOf } from './program.js';

/**
 * The languages that a closed form can be written in.
 *
 * @group Code and documents
 * @example
 * const language: Language = 'python';
 */
export type Language = 'r' | 'python' | 'javascript' | 'mathematica' | 'excel';

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as Language[];

/** The most characters of a formula in a cell. */
const LONGEST_CELL = 8192;

/** The outcome with symbols if it can be computed from them, and otherwise the one for their values. */
function exportable(solution: Solution, language: Language): { outcome: Outcome; parts: Parts<Expr> } {
  const general = solution.printed();
  const read = (): Parts<Expr> => partsOf(general, language === 'excel');
  const parts = solution.symbols.length > 0 ? read() : attempt(read, 'unsupported');
  if (parts && (parts.roots.length === 0 || (solution.symbols.length > 0 && LANGUAGES[language].complex)))
    return { outcome: general, parts };
  if (solution.symbols.length > 0) {
    throw unsupported(
      `the formula holds roots that have no formula of their own, and this language finds none; give values to ${solution.symbols.join(', ')} with where, or take r, python or mathematica`,
      'format',
    );
  }
  return { outcome: solution.bound(), parts: partsOf(solution.bound(), language === 'excel') };
}

/** The symbols of the formula as it was derived. They are the arguments whatever its simplification drops, so that calls keep working. */
function symbolsIn(outcome: Outcome, parts: Parts<Expr>): string[] {
  const derived = [wholeFormula(outcome.answer), ...outerConditions(outcome.answer)].map(writeOut);
  const definitions = constantsNeeded(derived).flatMap(({ definition, symbolFree }) =>
    definition && !symbolFree ? writeOut(definition) : [],
  );
  return [...symbolsOf(...derived, ...definitions, ...formulasOf(parts))].sort();
}

/** Whether a step on the way may be complex: a root that is found, or that of a quadratic with any coefficients. */
const mayBeComplex = ({ roots, definitions }: Parts<Expr>): boolean =>
  roots.length > 0 ||
  definitions.some(([name, value]) => {
    const [{ spec, symbolFree }] = constantsIn(name);
    return (
      [...nodesOf(value)].some((node) => isCall(node, 'i')) || (!symbolFree && spec.rootSet !== undefined && !spec.side)
    );
  });

function programOf(solution: Solution, language: Language): Program {
  const { outcome, parts } = exportable(solution, language);
  const { variables, label } = outcome.answer;
  const { naming } = outcome.bare();
  const { rename, complex } = LANGUAGES[language];
  const isComplex = complex !== undefined && mayBeComplex(parts);
  const dialect = isComplex ? complex : LANGUAGES[language].dialect;
  const parameters = [...new Set([...variables, ...symbolsIn(outcome, parts)])];
  const names = new Map<string, string>();
  const nameFor = (wanted: string): string =>
    cached(names, wanted, () => {
      let name = rename(wanted, parameters.indexOf(wanted));
      while (
        [...names.values()].includes(name) ||
        (name !== wanted && language !== 'excel' && parameters.includes(name))
      )
        name += 'x';
      return name;
    });
  const print = (expr: Expr): string =>
    printText(expr, { ...dialect, symbol: nameFor, constant: (constant) => nameFor(naming.nameOf(constant)) });
  const real = (expr: Expr): Expr => (isComplex && constantsIn(expr).length > 0 ? call('re', expr) : expr);
  const test = (when: Expr): Expr =>
    rewrite(when, (part) => (isIndicator(part) ? rebuild(part, argumentsOf(part).map(real)) : undefined));
  const title = /^\w+/.exec(naming.text(label, true))?.[0] ?? 'f';
  const assumptions = [...new Set(outcome.conditions.assumptions.map((condition) => naming.text(condition)))];
  const hasFormula = outcome.answer.formula !== undefined;
  return {
    parameters: parameters.map(nameFor),
    name: nameFor(parameters.includes(title) ? `${title}_of` : title === 'u' ? 'capital' : title),
    remarks: [
      ...parameters.filter((name) => nameFor(name) !== name).map((name) => `${nameFor(name)} stands for ${name}.`),
      ...assumptions.map((assumption) => `It assumes ${assumption}.`),
      ...outcome.atomLines().map((phrases) => `It is the density of a distribution ${naming.sentence(phrases)}.`),
    ],
    isList: !hasFormula,
    roots: parts.roots.map(({ coefficients, members }) => ({
      coefficients: coefficients.map(print),
      members: members.map((member) => ({ ...member, name: print(member.name) })),
    })),
    definitions: parts.definitions.map(([name, value]) => [print(name), print(value)]),
    cases: parts.cases.map(([when, value]) => [
      when.kind === 'product' ? print(call('>', test(when), ZERO)) : print(test(when)),
      value && print(real(value)),
    ]),
    results: parts.results.map((result) => print(hasFormula ? real(result) : result)),
  };
}

/** The code, and what its user must know where the language has no comments. */
export function writeCode(solution: Solution, language: Language): { code: string; notes: readonly string[] } {
  const program = budgeted(() => programOf(solution, choice('format', language, LANGUAGE_NAMES)));
  const code = LANGUAGES[language].write(program);
  if (language !== 'excel') return { code, notes: [] };
  if (code.length > LONGEST_CELL)
    throw beyondLimit(`the formula has ${code.length} characters; the limit of a cell is ${LONGEST_CELL}`, 'format');
  return { code, notes: program.remarks };
}

/** A formula of the algebra as the function f. */
function solutionFor({ expr, variable, symbols }: Formula): Solution {
  const label = notation('f(#1)', 'f(#1)', symbol(variable));
  const derive = (): Answer => ({ label, variables: [variable], formula: expr, steps: () => [] });
  return solutionOf({ caption: 'formula', symbols, options: {}, derive });
}

/**
 * The closed form, or a formula of `lundberg/algebra`, as a function of its variable and then its symbols in alphabetical order, with roots to 17 digits.
 * Roots that have symbols and no formula are found by the root finder of R, Python or Mathematica.
 * For `excel` it is a cell formula that reads these from A1, B1, ….
 *
 * @group Code and documents
 * @example
 * toCode(ruinProbability(model), 'python');
 */
export const toCode = (solution: Solution | Formula, language: Language): string =>
  writeCode(solution instanceof Formula ? solutionFor(solution) : solution, language).code;
