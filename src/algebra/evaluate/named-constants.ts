// Named constants for the numbers that a derivation computes.
import { attempt } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import type { Element } from '../../numeric/field.js';
import { budgeted } from '../budget.js';
import { Constant, type ConstantSpec, named } from '../expr/expr.js';
import { sizeOf } from '../expr/size.js';
import { simplified } from '../normal/normal-form.js';
import { type Domain, Scalar, scalars } from '../scalar/scalar.js';
import { toExpr, toSpreadExpr } from '../scalar/to-expr.js';
import { unexpanded } from '../scalar/unexpanded.js';
import { approxOf, evaluableConstant } from './evaluator.js';

/** A number under a name that the quantity reports. A constant that already has that name is kept. */
export function reportedConstant(
  stem: string,
  value: Scalar,
  name: Pick<ConstantSpec, 'index' | 'group' | 'side' | 'meaning' | 'isPlace'> = {},
): Constant {
  const expr = value.bareIndeterminate?.expr;
  if (expr?.kind === 'constant' && expr.constant.spec.stem === stem && expr.constant.spec.index === name.index)
    return expr.constant;
  return new Constant({
    ...name,
    stem,
    symbolFree: value.symbolFree,
    definition: () => simplified(toSpreadExpr(value)),
  });
}

/** A number from the numeric route, computed when it is first needed. */
export function numericConstant(
  stem: string,
  symbolFree: boolean,
  value: () => Approx,
  name: Pick<ConstantSpec, 'index' | 'side' | 'remark' | 'meaning' | 'isPlace' | 'uncertainty'> = {},
): Constant {
  const known = lazy(value);
  return evaluableConstant({
    ...name,
    stem,
    symbolFree,
    positive: true,
    value: ({ arithmetic }) => arithmetic.fromApprox(known()),
  });
}

/** The same, with words that say what it is. */
export function explained(stem: string, symbolFree: boolean, value: () => Approx, words: string): Constant {
  const constant: Constant = numericConstant(stem, symbolFree, value, {
    remark: { sentences: () => [[named(constant), ` is ${words}`]] },
  });
  return constant;
}

/** A number that can be computed in any domain: as it is if that is short, and otherwise as a constant with this name. */
export function derivedNumber(
  stem: string,
  symbolFree: boolean,
  phases: number,
  compute: <T extends Element<T>>(domain: Domain<T>) => T,
): Scalar {
  const exact = phases <= 4 ? attempt(() => budgeted(() => compute(scalars), 20_000), 'limit') : undefined;
  if (exact && (exact.fraction || sizeOf(toExpr(exact)) <= 14)) return exact;
  const definition = (): ReturnType<typeof toExpr> | undefined =>
    exact ? toExpr(exact) : symbolFree && phases > 14 ? undefined : compute(unexpanded).toExpr();
  return Scalar.fromConstant(evaluableConstant({ stem, symbolFree, definition, isCoefficient: true, value: compute }));
}

/** A place that a search has found. Its value is the double itself, whose exact fraction would say nothing. */
export function foundPlace(stem: string, { re, radius }: Approx, meaning: string): Constant {
  const constant: Constant = numericConstant(stem, true, () => Approx.of(re), {
    isPlace: true,
    uncertainty: radius,
    remark: { sentences: () => [[named(constant), ` is ${meaning}`]] },
  });
  return constant;
}

/** The place as a number. Zero needs no name. */
export const levelAt = (place: Constant): Scalar => {
  const level = Scalar.fromConstant(place);
  return approxOf(level).isZero() ? Scalar.zero : level;
};
