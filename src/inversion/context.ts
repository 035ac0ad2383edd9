// The options and circumstances of one derivation.
import type { Scope } from '../algebra/assumptions.js';

/**
 * Options that every quantity takes.
 *
 * @group Options of the questions
 * @example
 * ruinProbability(model, { method: 'numeric', tolerance: 1e-10 });
 */
export interface Options {
  /** `auto` takes the closed form when there is one. With `bounds`, each value and its error span a proven interval. */
  readonly method?: 'auto' | 'exact' | 'numeric' | 'simulate' | 'bounds';
  /** The relative error sought. */
  readonly tolerance?: number;
  /** Significant digits, up to 1,000, for the `decimal` of an estimate. A numeric result has at most 12, and only those that are known. */
  readonly digits?: number;
  /** Values of symbols, as in {@link Solution.where}. */
  readonly where?: Readonly<Record<string, number | string>>;
  /** The number of paths of a simulation. */
  readonly paths?: number;
  /** The seed of a simulation or a bootstrap. */ readonly seed?: number;
  /** So many times the claims of `data` are drawn anew, for a 95% `interval` of each value. */
  readonly bootstrap?: number;
  /** A symbol, which is given the value `between` two bounds that makes the result least at the point `at`, or R for the roots. */
  readonly minimize?: string;
  readonly maximize?: string;
  /** A symbol, which is given the value at which the result `equals` a target. */
  readonly find?: string;
  readonly equals?: number | string;
  readonly between?: string | readonly (number | string)[];
  /** The one point at which a search looks. */
  readonly at?: number | string | readonly (number | string | readonly (number | string)[])[];
}

/** The circumstances of one derivation. */
export interface Context extends Scope {
  readonly options: Options;
}

/** The same, where no closed form is wanted. */
export const inNumbers = (context: Context): Context => ({
  ...context,
  options: { ...context.options, method: 'numeric' },
});
