// Checks of signs and ranges on exact numbers, which become assumptions where symbols leave them open.
import { attempt, beyondLimit, invalid } from '../errors.js';
import { LIMITS } from '../limits.js';
import { approxOf, signOf } from './evaluate/evaluator.js';
import { call, symbolsOf, type Bindings, type Comparison, type Expr } from './expr/expr.js';
import { ConstantNames } from './print/constant-names.js';
import { Scalar } from './scalar/scalar.js';
import { toExpr, toInequalitySides } from './scalar/to-expr.js';

/** log₂ of a radius that no working precision leaves of a true zero. */
const BELOW_ANY_ROUNDING = -1e6;

/** What a derivation takes for granted, and what it has to tell the user. */
export class Conditions {
  readonly assumptions: Expr[] = [];
  readonly notes: string[] = [];
  /** Those notes that change the meaning of the answer, each with the key that it is about. */
  readonly warnings = new Map<string, string>();

  /** With `namesRoots`, a root that is a surd gets a name too. */
  constructor(readonly namesRoots = false) {}

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  warn(text: string, field: string): void {
    this.note(text);
    this.warnings.set(text, field);
  }

  include(other: Conditions): void {
    this.assumptions.push(...other.assumptions);
    for (const text of other.notes) this.note(text);
    for (const [text, field] of other.warnings) this.warnings.set(text, field);
  }
}

/** The values of the symbols, and where assumptions about the others are recorded. */
export interface Scope {
  readonly bindings: Bindings;
  readonly conditions: Conditions;
  /** The seed by which claims are drawn anew, for a bootstrap. */
  readonly resample?: number;
}

/** A number as a message shows it. */
export function shown(value: Scalar): string {
  if (value.symbolFree) return `${Number(approxOf(value).re.toPrecision(12))}`;
  return new ConstantNames(symbolsOf(toExpr(value))).text(toExpr(value));
}

/** Refuses a number that is complex, undefined or absurdly far from 1. */
export function requireReal(value: Scalar, what: string): Scalar {
  if (!value.symbolFree) return value;
  const disc = attempt(() => approxOf(value), 'accuracy');
  if (!disc || !disc.imaginary().holdsZero()) throw invalid(`${what} must be a real number`);
  // A number such as exp(±1e100) is known only as a disc around zero, far wider or narrower than rounding leaves one.
  const isExtreme = disc.holdsZero()
    ? !disc.isZero() && (disc.logRadius() > Math.log2(LIMITS.size) || disc.logRadius() < BELOW_ANY_ROUNDING)
    : Math.abs(disc.logSize()) > Math.ceil(Math.log2(LIMITS.size));
  if (isExtreme) throw beyondLimit(`${what} is too large or too small: the limit is 1e-100 to 1e100`);
  return value;
}

/** Records "value > 0" or its like, solved for `subject` if that is a symbol. */
export function assume(conditions: Conditions, value: Scalar, relation: Comparison, subject?: Scalar): void {
  const [left, right] = toInequalitySides(value, subject?.bareIndeterminate);
  conditions.assumptions.push(
    left.kind === 'number' ? call(relation.replace('>', '<') as Comparison, right, left) : call(relation, left, right),
  );
}

/** Whether value > 0, or ≥ 0. Where symbols leave that open, it is assumed. */
export function holds(conditions: Conditions, value: Scalar, relation: '>' | '>=', subject?: Scalar): boolean {
  const sign = signOf(value);
  if (sign === undefined) assume(conditions, value, relation, subject);
  return sign === undefined || sign > 0 || (sign === 0 && relation === '>=');
}

export function requirePositive(value: Scalar, what: string, conditions: Conditions): Scalar {
  if (!holds(conditions, requireReal(value, what), '>')) throw invalid(`${what} must be positive, not ${shown(value)}`);
  return value;
}

export function requireNonNegative(value: Scalar, what: string, conditions: Conditions): Scalar {
  if (!holds(conditions, requireReal(value, what), '>='))
    throw invalid(`${what} must not be negative, but is ${shown(value)}`);
  return value.symbolFree && signOf(value) === 0 ? Scalar.zero : value;
}

/** Whether a total is 1. With symbols that do not cancel, it is assumed. */
export function isOne(total: Scalar, conditions: Conditions): boolean {
  const excess = total.sub(Scalar.one);
  if (excess.symbolFree) return signOf(excess) === 0;
  if (signOf(excess) !== undefined) return false;
  conditions.assumptions.push(call('==', toExpr(total), toExpr(Scalar.one)));
  return true;
}
