// What a quantity returns: a formula, where it holds, and its steps.
import { call, type Constant, type Expr, symbol, ZERO } from '../algebra/expr/expr.js';
import type { Step } from '../algebra/print/step.js';
import { spellingOf } from '../algebra/print/text.js';
import type { Scalar } from '../algebra/scalar/scalar.js';
import type { Context } from '../inversion/context.js';
import type { Approx } from '../numeric/disc.js';
import type { PointMasses } from '../numeric/point-masses.js';

/** A range of the variable where the main formula does not hold. */
export interface OuterPiece {
  readonly side: '<' | '<=' | '>' | '>=';
  readonly limit: Expr;
  /** Which variable is meant, if not the first. */
  readonly index?: number;
  /** The value there, or the reason why there is none. */
  readonly value: Expr | string;
  /** For the last piece: the same in the answer's own value at the limit, which a paper prints in place of a long formula. */
  readonly short?: Expr;
}

/** What a picture must know of a variable. */
export interface Axis {
  readonly caption: string;
  /** A length over which the function may be expected to vary. */
  unit(): number;
  /** The range that is shown, where that is known beforehand. */
  readonly range?: () => readonly [number, number];
  /** On an axis of probabilities, those that are commonly asked for. */
  readonly probabilities?: readonly number[];
}

export type MethodUsed = 'exact' | 'numeric' | 'simulate' | 'approximate' | 'bounds';

export interface FitShown {
  report(): FamilyFit;
  /** Why the claims reject it, if they do. */
  objection(): string | undefined;
  /** Of a family that was chosen: the fits of all families, the best first. */
  readonly ranking?: () => readonly FitShown[];
  survival(x: number): number;
  /** The share of the claims above each amount. Counts have none, and for bands it is known only at their edges. */
  claims(): PointMasses & { readonly isStepped?: boolean };
}

/** The claims behind a law of data, and what was fitted to them. */
export interface ClaimsUsed {
  readonly listing: {
    readonly amounts: ArrayLike<number>;
    readonly perYear?: number | string;
    readonly bands?: { readonly counts: readonly number[] };
  };
  readonly fit?: FitShown;
}

/** What a quantity is, for one set of values of the symbols. Nothing heavy is computed until it is asked for. */
export interface Answer {
  /** The left side, such as ψ(u). */
  readonly label: Expr;
  readonly variables: readonly string[];
  readonly axes?: readonly Axis[];
  /** The model, to be read back. */
  readonly facts?: () => readonly { readonly name: string; readonly value: Scalar | string }[];
  readonly claims?: () => readonly ClaimsUsed[];
  /** Of an asymptote: the function that a picture draws with it. */
  readonly beside?: () => Expr;
  /** Absent when the answer is only its constants. */
  readonly formula?: Expr;
  readonly outside?: readonly OuterPiece[];
  /** What the quantity is, in words and as a formula: the first step of its derivation. */
  readonly definition?: () => Step[];
  /** The value at 0 as a formula in the roots and in κ, for a law that has no closed form elsewhere. */
  readonly atZero?: () => Expr | undefined;
  /** Of a probability that may jump, or is known as bounds: the least surplus at which it is at most a target. */
  readonly least?: { tolerance(): number; at(target: Approx): Approx };
  /** What no value can lie beyond. */
  readonly bounds?: readonly [number, number];
  /** What the user should hear of a value, such as that the question may have been meant otherwise. */
  readonly remarkOn?: (point: number, value: number) => string | undefined;
  /** A note that takes work, and so waits until it is read. */
  readonly verdict?: () => string | undefined;
  /** The constants that the quantity promises by name. */
  readonly constants?: () => readonly Constant[];
  readonly atoms?: readonly { readonly at: readonly Expr[]; readonly mass: Expr }[];
  /** Without this, it is exact if every part of the formula has a closed form. */
  readonly method?: MethodUsed;
  /** Of a result that has only constants: what a search makes least or greatest. */
  readonly objective?: () => Expr;
  /** Of a search: the symbol, its value, and the objective along its range. */
  readonly found?: {
    readonly name: string;
    readonly at: number;
    readonly range: readonly [number, number];
    objective(place: number): Approx;
    /** The answer with the symbol left in it, and its value beside it. */
    readonly withName: (context: Context) => Answer;
    /** The results at a point, if the symbol lay at either end of its error. */
    valuesAround(point: readonly number[]): number[];
  };
  /** Lines that LaTeX prints below the closed form. */
  readonly given?: readonly Expr[];
  /** Of a fit: the families, the best first, with the survival function of each and of the claims. */
  readonly fits?: readonly FitShown[];
  /** For an approximation: what it approximates, and its distance from that where the truth has no value. */
  readonly truth?: { readonly formula: Expr; readonly within?: number };
  /** The same answer, in the functions that a paper would name. */
  readonly inNames?: () => Answer;
  /** Whether its closed form is wanted in full, and not in the names of its functions. */
  readonly isExpanded?: boolean;
  /** The equations that are printed when there is no closed form. */
  readonly shown?: () => Expr[];
  readonly steps: () => Step[];
  /** Closing steps, after the result. */
  readonly afterwards?: () => Step[];
}

export const PROBABILITY = [0, 1] as const;
export const NOT_NEGATIVE = [0, Infinity] as const;

/** The formula with its outer pieces, as far as they have values. */
export const wholeFormula = ({
  formula = ZERO,
  outside = [],
  variables,
}: Pick<Answer, 'formula' | 'outside' | 'variables'>): Expr =>
  outside.reduceRight(
    (rest, { side, limit, index = 0, value }) =>
      typeof value === 'string' ? rest : call('if', call(side, symbol(variables[index]), limit), value, rest),
    formula,
  );

/** The answer whose value is `join` of those of the parts, on each of their outer pieces too. */
export function combined(parts: readonly Answer[], join: (...values: Expr[]) => Expr): Answer {
  const [first] = parts;
  const keyOf = ({ side, limit }: OuterPiece): string => `${side} ${spellingOf(limit)}`;
  const all = parts.flatMap(({ outside = [] }) => outside);
  const outside = [...new Map(all.map((piece) => [keyOf(piece), piece]))].map(([key, piece]) => {
    const values = parts.map((part) => part.outside?.find((own) => keyOf(own) === key)?.value ?? part.formula ?? ZERO);
    return {
      ...piece,
      short: undefined,
      value: values.find((value) => typeof value === 'string') ?? join(...(values as Expr[])),
    };
  });
  return {
    label: first.label,
    variables: first.variables,
    method: parts.find(({ method }) => method === 'simulate')?.method,
    formula: join(...parts.map(({ formula = ZERO }) => formula)),
    outside,
    shown: () => parts.flatMap(({ shown }) => shown?.() ?? []),
    steps: () => parts.flatMap(({ steps }) => steps()),
  };
}

/**
 * One family fitted to claims.
 *
 * @group Reading the answer
 * @example
 * const [best]: readonly FamilyFit[] = fit([1.2, 3.4, 2.2, 9.1, 1.1]).fits;
 */
export interface FamilyFit {
  readonly family: string;
  /** The fitted law as it can be typed. */
  readonly law: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** From the curvature of the likelihood. A parameter at a boundary has none. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly logLikelihood: number;
  readonly aic: number;
  /** The statistic A² of Anderson and Darling, a distance from the claims that weighs both tails. Below 1 is a good fit. */
  readonly andersonDarling?: number;
  /** Whether that, or the size of the largest claim, rules the law out. For Poisson counts, whether their variance does. */
  readonly rejected?: boolean;
  /** Says that it runs to a boundary, or has no mean. */
  readonly note?: string;
}
