import type { Enclosure } from '../numeric/field.js';
import type { Evaluator } from './evaluator.js';
import type { Expr } from './expr.js';

/** A part of a sentence: words, or a formula set inside them. */
export type Phrase = string | Expr;

/** Constants that one remark explains, such as the roots of a polynomial. */
export interface Remark {
  /** The sentences that follow "where". */
  sentences(): Phrase[][];
  /** Formulas whose constants must be explained as well. */
  needs?(): Expr[];
}

export interface ConstantSpec {
  /** The preferred name, such as `R` or `rho`. It gives way to a user's symbol. */
  readonly stem: string;
  readonly index?: number | string;
  /** Constants of one group and stem are renamed together. */
  readonly group?: object;
  /** Whether it has a value without bindings. */
  readonly numeric: boolean;
  readonly positive?: boolean;
  readonly definition?: () => Expr | undefined;
  /** Shown in LaTeX and in the text format in place of the definition. */
  readonly remark?: Remark;
  /** Without this, the definition is evaluated. */
  readonly value?: <T extends Enclosure<T>>(evaluator: Evaluator<T>) => T;
}

let created = 0;

/** A number with a name of its own in a formula: a root, a coefficient or an integral. */
export class Constant {
  /** Orders constants by their creation, and tells equal names apart. */
  readonly id = created++;
  private defined?: { expr: Expr | undefined };

  constructor(readonly spec: ConstantSpec) {}

  get numeric(): boolean {
    return this.spec.numeric;
  }

  get definition(): Expr | undefined {
    return (this.defined ??= { expr: this.spec.definition?.() }).expr;
  }

  /** A name that stands for no single number, such as the R_k of a sum over k. */
  static placeholder(stem: string, index?: string, group?: object): Constant {
    return new Constant({ stem, index, group, numeric: false });
  }

  get isPlaceholder(): boolean {
    return !this.spec.value && !this.spec.definition;
  }
}
