// The types of a problem and of its result.
import type { Parameter } from '../algebra/read/read-formula.js';
import type { Options } from '../inversion/context.js';
import type { ModelSpec } from '../models/spec.js';
import type { FamilyFit } from '../solution/answer.js';
import type { ConstantValue } from '../solution/constant-values.js';

/**
 * A question as plain data: the same keys serve a JSON or YAML file, a line of `batch`, and the flags.
 *
 * @group Problems as plain data
 * @example
 * const problem: Problem = { quantity: 'ruin', model: { premium: 1, rate: 3, claims: 'exponential(5)' }, at: [0, 1] };
 */
export interface Problem extends Options {
  readonly quantity: string;
  readonly model?: ModelSpec;
  /** Numbers, ranges `"FROM:TO:STEP"`, or lists for a joint density. */
  readonly at?: Parameter | readonly (Parameter | readonly Parameter[])[];
  /** For each symbol, a list of values or a range. */
  readonly sweep?: Readonly<Record<string, Parameter | readonly Parameter[]>>;
  /** Lists of claims, which `data("name")` refers to. */
  readonly data?: Readonly<Record<string, readonly number[]>>;
  /** The options of the quantity. */
  readonly [option: string]: unknown;
}

/**
 * The answer to a problem, as plain data.
 *
 * @group Problems as plain data
 * @example
 * const { values } = solve(problem) as Result;
 */
export interface Result {
  readonly method: 'exact' | 'numeric' | 'simulate' | 'approximate' | 'bounds';
  readonly variable?: string;
  /** The closed form, which mathjs can evaluate. It holds on `domain` and under `assumptions`. */
  readonly text?: string;
  /** The closed form, or else the transform that was inverted. */
  readonly latex: string;
  readonly definitions: Readonly<Record<string, string>>;
  readonly constants: Readonly<Record<string, ConstantValue>>;
  /** `error` bounds |value − truth|. */
  readonly values: readonly {
    readonly at: number | readonly number[];
    readonly value: number;
    readonly error: number;
    readonly decimal?: string;
    /** With `bootstrap`: the 95% interval. */
    readonly interval?: readonly [number, number];
  }[];
  /** The same for the constants. */
  readonly intervals?: Readonly<Record<string, readonly [number, number]>>;
  /** Of a fit: each family, the best first. */
  readonly fits?: readonly FamilyFit[];
  /** The point masses of a density. */
  readonly atoms?: readonly { readonly at: number | readonly number[]; readonly mass: number }[];
  readonly assumptions: readonly string[];
  readonly domain?: string;
  /** The closed form piece by piece, if it has several. Together they cover every point that has a value. */
  readonly pieces?: readonly { readonly text: string; readonly domain: string }[];
  readonly notes: readonly string[];
}

/**
 * The answer to a problem with a `sweep`.
 *
 * @group Problems as plain data
 * @example
 * for (const { where, result } of (solve(problem) as SweepResult).sweep) console.log(where, result.values);
 */
export interface SweepResult {
  readonly sweep: readonly { readonly where: Readonly<Record<string, Parameter>>; readonly result: Result }[];
}
