// The steps of a derivation, printed.
import type { Constant, Phrase, Remark } from '../algebra/expr/expr.js';
import type { ConstantNames } from '../algebra/print/constant-names.js';
import { escapeLatex } from '../algebra/print/latex-text.js';
import { alignLines } from '../algebra/print/latex.js';
import { explanations, writeOut } from '../algebra/print/statement.js';
import type { Step } from '../algebra/print/step.js';
import { spellingOf } from '../algebra/print/text.js';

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

/** Prints the steps. Each constant is explained where it first appears. */
export function printSteps(steps: readonly Step[], naming: ConstantNames): PrintedStep[] {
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
      [...written, ...sentence.filter((phrase) => typeof phrase !== 'string')],
      explained,
    ).map((phrases, k): Phrase[] => (k ? phrases : ['where ', ...phrases]));
    const paragraphs = [...written.map((formula) => [formula]), ...remarks];
    const latexLines = paragraphs.flatMap((phrases) => naming.latex.lines(phrases));
    return {
      sentence: naming.sentence(sentence),
      text: paragraphs.map((phrases) => naming.sentence(phrases)).join('\n'),
      latex: latexLines.length ? alignLines(latexLines) : '',
      latexSentence: sentence
        .map((phrase) => (typeof phrase === 'string' ? escapeLatex(phrase) : `$${naming.latex.inline(phrase)}$`))
        .join(''),
      latexLines,
    };
  });
}
