// The steps of a derivation, printed.
import { asFunction } from '../algebra/evaluate/real-function.js';
import {
  type Constant,
  type Expr,
  factorsOf,
  isSymbolFree,
  nodesOf,
  type Phrase,
  product,
  type Remark,
  rewrite,
} from '../algebra/expr/expr.js';
import { escapeLatex } from '../algebra/print/latex-text.js';
import { alignLines } from '../algebra/print/latex.js';
import { explanations, roundedExpr, writeOut } from '../algebra/print/statement.js';
import type { Step } from '../algebra/print/step.js';
import { spellingOf } from '../algebra/print/text.js';
import { Outcome } from './outcome.js';

/**
 * One step of a derivation: a sentence, and the formulas that it speaks of.
 *
 * @group Reading the answer
 * @example
 * for (const { sentence, latex } of psi.derivation()) console.log(sentence, latex);
 */
export interface DerivationStep {
  readonly sentence: string;
  /** The formulas as plain text, one a line. */
  readonly text: string;
  /** The formulas as one LaTeX display; empty if the step has none. */
  readonly latex: string;
}

/** A step with what a document needs besides. */
export interface PrintedStep extends DerivationStep {
  readonly latexSentence: string;
  readonly latexLines: readonly string[];
}

/** The exact fractions of a fitted parameter, or of the result of a search, say nothing. */
export const FITTED_DIGITS = 7;

const holdsLongNumber = (formula: Expr): boolean =>
  [...nodesOf(formula)].some(
    (part) => part.kind === 'number' && !part.decimal && part.value.toString().length > FITTED_DIGITS + 2,
  );

/** The factors without a symbol become one decimal, if a long fraction is among them. */
const withShortNumbers = (formula: Expr): Expr =>
  rewrite(writeOut(formula), (part) => {
    const isNumeric = (factor: Expr): boolean =>
      isSymbolFree(factor) &&
      [...nodesOf(factor)].every((node) => node.kind !== 'notation' && node.kind !== 'abbreviation');
    const numbers = product(...factorsOf(part).filter(isNumeric));
    const value = holdsLongNumber(numbers) && asFunction(numbers)();
    if (!value || !value.known || value.im !== 0) return undefined;
    const others = factorsOf(part).filter((factor) => !isNumeric(factor));
    return product(roundedExpr(value, FITTED_DIGITS), ...others.map(withShortNumbers));
  });

/** Prints the steps. Each constant is explained where it first appears. */
export function printSteps(outcome: Outcome): PrintedStep[] {
  const [steps, { naming }, { sample = Infinity }] = [outcome.steps(), outcome.bare(), outcome.recipe];
  const short = (phrases: readonly Phrase[]): Phrase[] =>
    phrases.map((phrase) => (sample < Infinity && typeof phrase !== 'string' ? withShortNumbers(phrase) : phrase));
  const explained = new Set<Constant | Remark | Phrase>();
  const seen = new Set<string>();
  const isNew = ({ sentence, formulas }: Step): boolean => {
    const key = [sentence, ...formulas.map((formula) => [writeOut(formula)])]
      .map((phrases) => naming.sentence(phrases))
      .join('\n');
    return !seen.has(key) && Boolean(seen.add(key));
  };
  return steps.filter(isNew).map(({ sentence, formulas }) => {
    // An equation that an earlier step has shown, such as that for κ, is not repeated.
    const written = formulas
      .filter((formula) => formula.kind !== 'notation' || !explained.has(formula))
      .map(writeOut)
      .filter((formula, k) => k === 0 || !explained.has(spellingOf(formula)));

    const remarks = explanations(
      short([...written, ...sentence]).filter((phrase) => typeof phrase !== 'string'),
      explained,
    ).map((phrases, k): Phrase[] => (k ? phrases : ['where ', ...phrases]));
    const paragraphs = [...written.map((formula) => [formula]), ...remarks].map(short);
    const latexLines = paragraphs.flatMap((phrases) => naming.latex.lines(phrases));
    return {
      sentence: naming.sentence(short(sentence)),
      text: paragraphs.map((phrases) => naming.sentence(phrases)).join('\n'),
      latex: latexLines.length ? alignLines(latexLines) : '',
      latexSentence: short(sentence)
        .map((phrase) => (typeof phrase === 'string' ? escapeLatex(phrase) : `$${naming.latex.inline(phrase)}$`))
        .join(''),
      latexLines,
    };
  });
}
