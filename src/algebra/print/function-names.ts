// The names under which a paper would keep a derived function in a formula, such as W.

import { cached } from '../../lazy.js';
import { type DerivedFunction, type Expr, rewrite, notation, apply } from '../expr/expr.js';

interface FunctionName {
  readonly text: string;
  readonly latex: string;
}

const names = new WeakMap<DerivedFunction, FunctionName>();

/** `applied` is its name with one argument, as in W(x). */
export function withName<F extends DerivedFunction>(curve: F, applied: Expr): F {
  if (applied.kind === 'notation')
    names.set(curve, { text: applied.label.text.split('(')[0], latex: applied.label.latex.split('(')[0] });
  return curve;
}

/** The named function of which this is a derivative, and the order of that. */
function originOf(curve?: DerivedFunction, order = 0): { origin: DerivedFunction; order: number } | undefined {
  return curve && (names.has(curve) ? { origin: curve, order } : originOf(curve.primitive, order + 1));
}

/**
 * Keeps the named closed forms in formulas from being written out. Each is then printed by its name, and `used` gains it. Two
 * functions with one name are written out after all.
 */
export class NamedFunctions {
  readonly used = new Map<DerivedFunction, (x: Expr) => Expr>();
  private readonly standIns = new Map<string, DerivedFunction>();
  private readonly owners = new Map<string, DerivedFunction>();

  keep(formula: Expr): Expr {
    return rewrite(formula, (part) => {
      const found = part.kind === 'curve' && part.curve.written ? originOf(part.curve) : undefined;
      const name = found && names.get(found.origin);
      if (
        part.kind !== 'curve' ||
        !found ||
        !name ||
        cached(this.owners, name.text, () => found.origin) !== found.origin
      )
        return undefined;
      const applied = (primes: string) => (x: Expr) =>
        notation(`${name.text}${primes}(#1)`, `${name.latex}${primes}(#1)`, x);
      const [{ curve }, primes] = [part, "'".repeat(found.order)];
      this.used.set(found.origin, applied(''));
      const standIn = cached(this.standIns, name.text + primes, () => ({
        exact: true,
        value: (curve.value as () => unknown).bind(curve),
        shown: applied(primes),
      }));
      return apply(standIn, ...part.args.map((arg) => this.keep(arg)));
    });
  }
}
