// Typed lists, ranges and grids of points.
import { requireReal } from '../algebra/assumptions.js';
import { budgeted } from '../algebra/budget.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { type Expr, isNumber, isSymbolFree } from '../algebra/expr/expr.js';
import { Rational } from '../algebra/rational.js';
import { type Parameter, readFormula } from '../algebra/read/read-formula.js';
import { isThousands } from '../algebra/read/syntax.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { beyondLimit, invalid, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Point } from '../solution/values.js';

function exactNumber(text: string): Rational {
  const expr = readFormula(text);
  if (!isSymbolFree(expr)) throw invalid(`${quoted(text)} is not a number`);
  const value = requireReal(
    budgeted(() => toScalar(expr)),
    quoted(text),
  );
  return value.fraction ?? Rational.fromDecimal(numberOf(value));
}

function checkLimit(count: number, most: number): void {
  if (count > most) throw beyondLimit(`there are ${count.toPrecision(3)} points; the limit is ${most}`);
}

/** FROM:TO:STEP, in exact steps, so that 0:1:0.1 holds 0.3 and ends at 1. */
function range(text: string, most: number): number[] {
  const parts = text.split(':');
  if (parts.length === 1)
    return [/^\s*-?\d+\.?\d*(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : exactNumber(text).toNumber()];
  if (parts.length > 3) throw invalid(`${quoted(text)} is not a range FROM:TO:STEP`);
  const [from, to, step = Rational.one] = parts.map(exactNumber);
  const steps = step.isZero() ? undefined : to.sub(from).div(step);
  if (!steps || steps.sign < 0)
    throw invalid(
      `in ${quoted(text)} the step does not lead from the first number to the second; a range is FROM:TO:STEP`,
    );
  const count = Number(steps.n / steps.d) + 1;
  checkLimit(count, most);
  const [first, gap, unit] = [from.n * step.d, step.n * from.d, from.d * step.d].map(Number);
  const exact = Number.isSafeInteger(Math.abs(first) + Math.abs(gap) * count) && Number.isSafeInteger(unit);
  return Array.from({ length: count }, (_, k) =>
    exact ? (first + k * gap) / unit : from.toNumber() + k * step.toNumber(),
  );
}

function partsOf(list: string): string[] {
  const parts = list.split(',');
  if (parts.slice(1).some(isThousands))
    throw invalid(
      `in ${quoted(list)} a comma separates two numbers; write 10000 without separators, and 0.005 with a point`,
    );
  return parts;
}

/** A remark on a list such as 2,500, which may have been meant as one number. */
export const errorOn = (at: unknown): string[] =>
  typeof at === 'string' && /^[1-9]\d?,\d{3}$/.test(at)
    ? [`${at} was read as two points; one number has no comma.`]
    : [];

/** Numbers and ranges, with commas between them. */
export function readNumbers(
  typed: number | string | readonly (number | string)[],
  most: number = LIMITS.points,
): number[] {
  const items = typeof typed === 'object' ? typed : [typed];
  checkLimit(items.length, most);
  const numbers: number[] = [];
  for (const item of items) {
    if (typeof item === 'number') numbers.push(item);
    else for (const part of partsOf(item)) for (const x of range(part, most - numbers.length)) numbers.push(x);
  }
  return numbers;
}

/** Points of a function of `dimension` variables. Typed ones are "0.5,1; 1,3", or a grid "0:2:0.1 x 0:1:0.1". */
export function readPoints(
  at: number | string | readonly (number | string | readonly (number | string)[])[],
  dimension: number,
): Point[] {
  const items = typeof at === 'object' ? at : typeof at === 'string' ? at.split(';') : [at];
  if (dimension <= 1) {
    if (items.some((item) => typeof item === 'object' && item.length !== 1))
      throw invalid('this function has one variable, so each point is one number');
    return readNumbers(items.some((item) => typeof item === 'object') ? items.flat() : (items as readonly number[]));
  }
  checkLimit(items.length, LIMITS.points);
  if (items.every((item) => typeof item === 'number')) return [items];
  return items.flatMap((item): Point[] => {
    const axes = typeof item === 'string' ? item.split(/ x |×/).map((axis) => readNumbers(axis)) : [readNumbers(item)];
    if (axes.length === 1) return axes;
    checkLimit(items.length * axes.reduce((count, axis) => count * axis.length, 1), LIMITS.points);
    return axes.reduce<number[][]>((points, axis) => points.flatMap((point) => axis.map((x) => [...point, x])), [[]]);
  });
}

/** More points than this are a table of numbers, and no list of formulas. */
const MOST_FORMULAS = 10;

/** The points as they were typed, if they ask for formulas: they hold symbols, or they are 0 in a problem with symbols. */
export function formulaPoints(
  at: Parameters<typeof readPoints>[0],
  dimension: number,
  hasSymbols: boolean,
): Parameter[][] | undefined {
  const items = typeof at === 'object' ? at : typeof at === 'string' ? at.split(';') : [at];
  if (items.length > MOST_FORMULAS || items.some((item) => /:| x |×/.test(String(item)))) return undefined;
  const lists = items.map((item): Parameter[] => (typeof item === 'string' ? partsOf(item) : [item].flat()));
  const all = lists.flat();
  const asksForFormulas = (points: Expr[]): boolean =>
    !points.every(isSymbolFree) || (hasSymbols && points.every((x) => isNumber(x, 0)));
  if (all.length === 0 || all.length > MOST_FORMULAS || !asksForFormulas(all.map((x) => readFormula(x))))
    return undefined;
  return dimension === 1 ? all.map((x) => [x]) : lists.every(({ length }) => length === 1) ? [all] : lists;
}
