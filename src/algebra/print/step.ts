// One step of a derivation, before it is printed.
import type { Expr, Phrase } from '../expr/expr.js';

/** One step of a derivation: a sentence, and the objects that it speaks of. */
export interface Step {
  readonly sentence: readonly Phrase[];
  readonly formulas: readonly Expr[];
}

export const step = (sentence: string | readonly Phrase[], ...formulas: Expr[]): Step => ({
  sentence: typeof sentence === 'string' ? [sentence] : sentence,
  formulas,
});

/** The function or the letter that a notation names. Its derivatives and its transform count as itself. */
export const termOf = (expr: Expr): string | undefined =>
  expr.kind === 'notation' ? /^([A-Za-z]\w*?)(_hat)?'*(\(|$)/.exec(expr.label.text)?.[1] : undefined;
