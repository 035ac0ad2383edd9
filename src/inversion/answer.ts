import type { Constant, Phrase } from '../algebra/constant.js';
import type { Bindings, Expr } from '../algebra/expr.js';

/** One step of a derivation: a sentence, and the objects that it speaks of. */
export interface Step {
  readonly sentence: readonly Phrase[];
  readonly formulas: readonly Expr[];
}

export const step = (sentence: string | readonly Phrase[], ...formulas: Expr[]): Step => ({
  sentence: typeof sentence === 'string' ? [sentence] : sentence,
  formulas,
});

/** A range of the variable where the main formula does not hold. */
export interface Outside {
  readonly side: '<' | '<=' | '>' | '>=';
  readonly limit: Expr;
  /** Which variable is meant, if not the first. */
  readonly index?: number;
  /** The value there, or the reason why there is none. */
  readonly value: Expr | string;
}

/** What a picture must know of a variable. */
export interface Axis {
  readonly caption: string;
  /** A length over which the function may be expected to vary. */
  unit(): number;
  /** The range that is shown, where that is known beforehand. */
  readonly range?: () => readonly [number, number];
}

/** What a quantity is, for one set of values of the symbols. Nothing heavy is computed until it is asked for. */
export interface Answer {
  /** The left side, such as ψ(u). */
  readonly label: Expr;
  readonly variables: readonly string[];
  readonly axes?: readonly Axis[];
  /** Absent when the answer is only its constants. */
  readonly formula?: Expr;
  readonly outside?: readonly Outside[];
  /** The constants that the quantity promises by name. */
  readonly constants?: () => readonly Constant[];
  readonly atoms?: readonly { readonly at: readonly Expr[]; readonly mass: Expr }[];
  /** Without this, it is exact if every part of the formula has a closed form. */
  readonly method?: 'exact' | 'numeric' | 'simulate';
  /** The equations that are printed when there is no closed form. */
  readonly shown?: () => Expr[];
  readonly steps: () => Step[];
  /** Closing steps, after the result. */
  readonly afterwards?: () => Step[];
}

/**
 * Options that every quantity takes.
 *
 * @example
 * ruinProbability(model, { method: 'numeric', tolerance: 1e-10 });
 */
export interface Options {
  /** `auto` takes the closed form when there is one. */
  readonly method?: 'auto' | 'exact' | 'numeric' | 'simulate';
  /** The relative error sought. */
  readonly tolerance?: number;
  /** Significant digits, up to 1,000, for the `decimal` of an estimate. It needs the exact route. */
  readonly digits?: number;
  /** Values of symbols, as in {@link Solution.where}. */
  readonly where?: Readonly<Record<string, number | string>>;
  /** The number of paths of a simulation. */
  readonly paths?: number;
  /** The seed of a simulation. */
  readonly seed?: number;
}

/** What a derivation takes for granted, and what it has to tell the user. */
export class Conditions {
  readonly assumptions: Expr[] = [];
  readonly notes: string[] = [];

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  include(other: Conditions): void {
    this.assumptions.push(...other.assumptions);
    for (const text of other.notes) this.note(text);
  }
}

/** The circumstances of one derivation. */
export interface Context {
  readonly bindings: Bindings;
  readonly options: Options;
  readonly conditions: Conditions;
}
