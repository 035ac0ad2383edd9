// The one normal form of every closed form: a reduced quotient of exponential polynomials, in the shortest free variables.
import { attempt } from '../../errors.js';
import { cached } from '../../lazy.js';
import { apartFromBudget } from '../budget.js';
import {
  abbreviation,
  Constant,
  type Expr,
  isCall,
  isSymbolFree,
  looksNegative,
  named,
  negative,
  nodesOf,
  sum,
  symbolsOf,
  termsOf,
} from '../expr/expr.js';
import { shortest, sizeOf } from '../expr/size.js';
import { constantsIn } from '../print/constant-names.js';
import { writeOut } from '../print/statement.js';
import { printText, spellingOf } from '../print/text.js';
import { positiveFirst, spellingOnce } from '../scalar/to-expr.js';
import { type ExpQuotient, QuotientReader } from './exp-quotient.js';
import { ExpRing } from './exp-sum.js';
import { Layout, type Setting } from './layout.js';
import { AS_THEY_STAND, type Coordinates, coordinatesFor } from './relations.js';
import { Samples } from './samples.js';

export interface Surroundings {
  readonly variables: readonly string[];
  readonly samples: Samples;
  /** Where the formula holds. */
  readonly conditions?: readonly Expr[];
  /** Whether the reader has met the roots already, so that they need no looking up. */
  readonly knowsRoots?: boolean;
  /** Whether it is meant for a language in which an overflow is an error. */
  readonly guarded?: boolean;
}

const WORK_PER_SPELLING = 120_000;
/** A constant costs a reader about as much as so many marks, since it must be looked up. */
const LOOKING_UP = 6;
/** And each further symbol so many, since it must be kept in mind. */
const REMEMBERING = 3;
/** A formula that is longer than this keeps the names of its coefficients, and a longer coefficient gets one. */
const LONGEST = { formula: 130, coefficient: 60 };
/** With more roots than this, coefficients are best left to the rule that gives them all. */
const MOST_ROOTS = 6;

/** The constants in it, and in the definitions of its coefficients. */
function constantsWithin(expr: Expr): Constant[] {
  const within = constantsIn(expr).flatMap((constant) =>
    constant.spec.isCoefficient && !constant.symbolFree && constant.definition
      ? [constant, ...constantsWithin(constant.definition)]
      : constant,
  );
  return [...new Set(within)];
}

const costOf = (expr: Expr, knowsRoots = false): number =>
  constantsIn(expr).reduce(
    (cost, { spec, definition }) =>
      cost +
      (knowsRoots && spec.rootSet ? 0 : LOOKING_UP) +
      (spec.isCoefficient && definition ? Math.min(sizeOf(definition), LONGEST.coefficient) : 0),
    printText(expr, { symbol: () => 'x', constant: () => 'x' }).replace(/exp|[ *]/g, '').length +
      REMEMBERING * symbolsOf(expr).size,
  );

/** Puts names in place of long coefficients. They are numbered as they are met. */
function namer(): (coefficient: Expr) => Expr {
  const names = new Map<string, Expr>();
  const name = (expr: Expr): Expr =>
    cached(names, spellingOf(expr), () =>
      named(
        new Constant({
          stem: 'K',
          index: names.size + 1,
          group: names,
          symbolFree: isSymbolFree(expr),
          isCoefficient: true,
          definition: () => expr,
        }),
      ),
    );
  return (expr) =>
    sizeOf(expr) <= LONGEST.coefficient ? expr : looksNegative(expr) ? negative(name(negative(expr))) : name(expr);
}

/** The formula in one choice of free variables. A sum is brought to one fraction if that is shorter, or if anything cancels. */
function spelling(
  expr: Expr,
  around: Surroundings,
  sizes: Setting['sizes'],
  { of, ones }: Coordinates,
  expands: boolean,
): Expr {
  const { variables, samples, guarded = false } = around;
  const ring = new ExpRing(samples);
  const layout = new Layout({ variables, samples, sizes, ones, guarded, name: namer() });
  const write = (part: Expr): Expr => layout.write(reader.read(part));
  const inner = (part: Expr): Expr => {
    const written = write(part);
    return isPlainArithmetic(part) ? shortest(part, written) : written;
  };
  const reader: QuotientReader = new QuotientReader(ring, { variables, expands, coordinates: of, inner });
  const parts = termsOf(expr).map((term) => reader.read(term));
  const { cancelled } = ring;
  const isFraction = ({ factors }: ExpQuotient): boolean => factors.some(({ power }) => power < 0);
  const whole = reader.add(parts);
  const hasCancelled = ring.cancelled > cancelled;
  const apart = (): Expr => {
    const plain = parts.filter((part) => !isFraction(part));
    const joined = plain.length > 0 ? reader.add(plain) : undefined;
    const terms = [...(joined ? [joined] : plain), ...parts.filter(isFraction)].flatMap((part) =>
      termsOf(layout.write(part)),
    );
    return looksNegative(terms[0]) ? positiveFirst(terms) : sum(...terms);
  };
  if (!whole) return apart();
  return parts.length > 1 && parts.some(isFraction) && !hasCancelled
    ? shortest(layout.write(whole), apart())
    : layout.write(whole);
}

const isPlainArithmetic = (expr: Expr): boolean =>
  [...nodesOf(expr)].every((node) => node.kind !== 'constant' && !isCall(node, 'exp'));

/** The formula in normal form. One that is too large for that is returned as it is. */
export const normalForm = (formula: Expr, around: Surroundings): Expr =>
  spellingOnce(() => shortestForm(formula, around));

function shortestForm(formula: Expr, around: Surroundings): Expr {
  const expr = writeOut(formula);
  if (!('args' in expr) && expr.kind !== 'constant') return expr;
  const { variables, samples, conditions = [] } = around;
  const sizes = samples.within(variables, conditions);
  const within = (work: () => Expr): Expr[] =>
    [attempt(() => apartFromBudget(work, WORK_PER_SPELLING), 'limit', 'invalid-input') ?? []].flat();
  const direct = constantsIn(expr);
  const isSmall = direct.filter(({ spec }) => spec.rootSet).length <= MOST_ROOTS;
  const constants = isSmall ? constantsWithin(expr) : direct;
  const exponents = [...nodesOf(expr)].filter((node) => isCall(node, 'exp'));
  // Numbers without a formula are better seen as named coefficients with their values.
  const expands =
    isSmall && !constants.some(({ symbolFree, spec }) => symbolFree && spec.remark && !spec.isCoefficient);
  const choices = expands ? [AS_THEY_STAND, ...coordinatesFor(constants, [...symbolsOf(...exponents)], samples)] : [];
  const expanded = choices.flatMap((coordinates) => within(() => spelling(expr, around, sizes, coordinates, true)));
  const cheapest = (all: readonly Expr[]): Expr | undefined =>
    all.reduce<Expr | undefined>(
      (a, b) => (a && costOf(a, around.knowsRoots) <= costOf(b, around.knowsRoots) ? a : b),
      undefined,
    );
  const hasNames = direct.some(({ spec }) => spec.isCoefficient);
  // With one exponential nothing can cancel or overflow, so the formula may be shortest as it came.
  const best = cheapest([...expanded, ...(exponents.length <= 1 && !hasNames && expanded.length > 0 ? [expr] : [])]);
  const isShort = best && sizeOf(best) <= LONGEST.formula && !constantsIn(best).some(({ spec }) => spec.isCoefficient);
  const result =
    best && (isShort || !hasNames)
      ? best
      : (within(() => spelling(expr, around, sizes, AS_THEY_STAND, false))[0] ?? best ?? expr);
  const hasSummation = [...nodesOf(expr)].some(({ kind }) => kind === 'abbreviation');
  return hasSummation && result !== expr ? abbreviation(result, expr) : result;
}

/** A number in its shortest spelling. */
export function simplified(expr: Expr, assumptions: readonly Expr[] = []): Expr {
  return shortest(expr, normalForm(expr, { variables: [], samples: new Samples(assumptions) }));
}
