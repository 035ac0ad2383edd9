// The leading term C e^{−Ru} of an inverse.
import type { Conditions } from '../algebra/assumptions.js';
import { Precisions, signOf } from '../algebra/evaluate/evaluator.js';
import { numericConstant, reportedConstant } from '../algebra/evaluate/named-constants.js';
import { call, Constant, type Expr, named, negative, type Phrase } from '../algebra/expr/expr.js';
import { simplified } from '../algebra/normal/normal-form.js';
import { isComplex } from '../algebra/scalar/functions.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { unsupported } from '../errors.js';
import { lazy } from '../lazy.js';
import { ClosedForm } from './exact/closed-form.js';
import type { Inverse, SampledInverse } from './inverse.js';

/** f(u) ~ C e^{−Ru}. */
export interface Asymptote {
  readonly C: Constant;
  readonly R: Constant;
}

export const noAsymptote = (reason: string): Error => unsupported(`there is no asymptote C exp(-R u): ${reason}`);

/** From the rightmost pole, which must be simple and alone. With symbols, the first root is assumed to be that pole. */
function exactAsymptote(form: ClosedForm, conditions: Conditions): Asymptote {
  const precisions = new Precisions();
  const vanishes = (c: Expr): boolean =>
    form.symbolFree && precisions.approx((evaluator) => evaluator.evaluate(c), 2).holdsZero();
  const { poles } = form.writtenForm();
  const start = poles.findIndex(({ coefficients }) => !coefficients.every(vanishes));
  if (start < 0) throw noAsymptote('the function is zero');
  const [first, ...others] = poles.slice(start);
  const tied = first.at.symbolFree && others[0]?.at.symbolFree && signOf(first.at.sub(others[0].at)) === 0;
  if (isComplex(first.at) || tied)
    throw noAsymptote('the rightmost poles of the transform are complex, so the function oscillates');
  if (!first.coefficients.slice(1).every(vanishes))
    throw noAsymptote('the rightmost pole of the transform is not simple');
  for (const { at } of others) {
    const isLaterRoot = at.indeterminates.some(
      ({ expr }) => expr.kind === 'constant' && expr.constant.spec.side === 'left',
    );
    if (isLaterRoot || (at.symbolFree && first.at.symbolFree) || signOf(first.at.sub(at)) === 1) continue;
    if (signOf(first.at.sub(at)) === -1)
      throw unsupported('which pole lies furthest right depends on the symbols; give them values with where');
    conditions.assumptions.push(call('<', toExpr(first.at.neg()), toExpr(at.neg())));
  }
  const R = reportedConstant('R', first.at.neg());
  const [coefficient] = first.coefficients;
  const own = coefficient.kind === 'constant' ? coefficient.constant.spec : undefined;
  const rule = own?.remark && form.residueRule;
  const C: Constant = new Constant({
    ...own,
    definition: () => {
      const whole = own ? own.definition?.() : coefficient;
      return whole && simplified(whole, conditions.assumptions);
    },
    isCoefficient: false,
    stem: 'C',
    index: undefined,
    group: undefined,
    symbolFree: form.symbolFree,
    remark: rule && form.symbolFree ? { sentences: () => rule(named(C), negative(named(R))) } : undefined,
  });
  return { C, R };
}

/** The residue at the divisor's zero, unless a singularity of the numerator comes first. */
function numericAsymptote(
  { sampled, symbolFree, residueRule }: SampledInverse,
  definesR: (R: Expr) => Phrase[][],
): Asymptote {
  const zero = lazy(() => {
    const found = sampled.divisor()?.zero() ?? 'the transform has no pole';
    if (typeof found === 'string') throw noAsymptote(found);
    if (sampled.numeratorAbscissa >= found.at.re)
      throw noAsymptote('the penalty puts a singularity before the root of the Lundberg equation');
    return found;
  });
  if (symbolFree) zero();
  const R: Constant = numericConstant('R', symbolFree, () => zero().at.neg(), {
    remark: { sentences: () => definesR(named(R)) },
  });
  const remark = residueRule && { sentences: () => residueRule(named(C), negative(named(R))) };
  const C: Constant = numericConstant(
    'C',
    symbolFree,
    () => sampled.numerator(zero().at.centre()).div(zero().slope).real(),
    { remark },
  );
  return { C, R };
}

export const asymptoteOf = (
  inverse: Inverse,
  conditions: Conditions,
  definesR: (R: Expr) => Phrase[][] = () => [],
): Asymptote =>
  inverse instanceof ClosedForm ? exactAsymptote(inverse, conditions) : numericAsymptote(inverse, definesR);
