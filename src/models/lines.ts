// Lines of business, each with its arrivals and its treaty, and what they add up to. A model without `lines` is one line.
import {
  Conditions,
  holds,
  requireNonNegative,
  requirePositive,
  requireReal,
  type Scope,
  shown,
} from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { type Expr, substitute } from '../algebra/expr/expr.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar, total } from '../algebra/scalar/scalar.js';
import { figure, inField, invalid, LundbergError, spared } from '../errors.js';
import { lazy } from '../lazy.js';
import { partsWithin } from './composed/pieces.js';
import { datedRate } from './dated-rate.js';
import { compoundPoisson, type Jumps, NO_JUMPS } from './jumps.js';
import { countOf } from './laws/count.js';
import { LawNode } from './laws/definition.js';
import type { Count, Distribution } from './laws/distribution.js';
import { compoundLaw } from './laws/families/compound.js';
import { sumLaw } from './laws/families/convolve.js';
import { poissonCount } from './laws/families/counts.js';
import { mixtureLaw } from './laws/families/mixture.js';
import { coveredLaw, limitedLaw, scaledLaw } from './laws/families/reinsured.js';

/** What was typed, by the key of the model. */
export interface TypedParts {
  readonly numbers: ReadonlyMap<string, Expr>;
  readonly laws: ReadonlyMap<string, LawNode>;
  readonly processes: ReadonlyMap<string, LawNode<Jumps>>;
  readonly lines?: readonly TypedParts[];
  readonly isFromDates?: boolean;
}

/** Reads the number of a key, if that was given. */
export const numberReader =
  ({ numbers }: TypedParts, { bindings, conditions }: Scope) =>
  (key: string, check: typeof requirePositive): Scalar | undefined => {
    const expr = numbers.get(key);
    return expr && inField(key, () => check(toScalar(substitute(expr, bindings)), 'it', conditions));
  };

export interface Line {
  /** The mean number of claims per unit of time. */
  readonly rate: Scalar;
  /** Absent for Poisson arrivals and for waits. */
  readonly count?: Count;
  readonly gross: Distribution;
  /** What the insurer keeps of a claim. */
  readonly kept: Distribution;
  /** Of its reinsurance per unit of time, if it has any. */
  readonly price?: Scalar;
}

/** Of a claim X the insurer keeps share × X, less what lies above the retention, up to the cover. */
function lineOf(typed: TypedParts, gross: Distribution, scope: Scope, wait?: Distribution): Line {
  const number = numberReader(typed, scope);
  const counts = typed.laws.get('counts');
  const count = counts && inField('counts', () => countOf(counts.resolve(scope), 'it'));
  const rate = wait?.mean
    ? Scalar.one.div(wait.mean)
    : typed.isFromDates
      ? datedRate(typed.laws.get('claims') as LawNode, scope)
      : (count?.factorialMoment(1) ?? number('rate', requireNonNegative) ?? Scalar.one);
  const [loading, quoted] = [number('reinsurerLoading', requireReal), number('reinsurancePremium', requireNonNegative)];
  if (!loading && !quoted) return { rate, count, gross, kept: gross };
  const [share, retention, cover] = ['share', 'retention', 'cover'].map((key) => number(key, requirePositive));
  if (share && !holds(scope.conditions, Scalar.one.sub(share), '>='))
    throw invalid(`the insurer cannot keep more than all of a claim, but it is ${shown(share)}`, 'share');
  const part = share ? scaledLaw(gross, share) : gross;
  const kept = retention && cover ? coveredLaw(part, retention, cover) : retention ? limitedLaw(part, retention) : part;
  if (!loading) return { rate, count, gross, kept, price: quoted };
  const limited = (level: Scalar): Scalar | undefined => limitedLaw(part, level).mean;
  const ceded =
    gross.mean && kept.mean
      ? gross.mean.sub(kept.mean)
      : retention && cover && !share && limited(retention.add(cover))?.sub(limited(retention) ?? Scalar.zero);
  if (!ceded) throw invalid('their mean is infinite, so reinsurance has no price', 'claims');
  return { rate, count, gross, kept, price: Scalar.one.add(loading).mul(rate).mul(ceded) };
}

/** Blames a line for any refusal, by its number. */
export function inLine<T>(k: number, work: () => T): T {
  const result = spared(work, ({ code, message }) => {
    throw new LundbergError(code, `in line ${k + 1}, ${message}`, 'lines');
  });
  return result as T;
}

export function linesOf(typed: TypedParts, scope: Scope, wait?: Distribution): Line[] {
  const resolved = (own: TypedParts): Line[] => {
    const law = inField('claims', () => own.laws.get('claims')?.resolve(scope));
    return law ? [lineOf(own, law, scope, wait)] : [];
  };
  return typed.lines?.flatMap((own, k) => inLine(k, () => resolved(own))) ?? resolved(typed);
}

/** Poisson claims of the size 0 are no claims, so a rational law with an atom there stays rational. */
export const poissonJumps = (rate: Scalar, law: Distribution): Jumps =>
  rate.isZero()
    ? NO_JUMPS
    : law.aboveZero
      ? compoundPoisson(rate.mul(law.aboveZero.chance), law.aboveZero.law)
      : compoundPoisson(rate, law);

/** Independent Poisson lines are one line, whose claims are a mixture. */
export function pooled(lines: readonly Line[]): { rate: Scalar; law: Distribution } {
  const rate = total(lines.map((line) => line.rate));
  const laws = lines.map((line) => line.kept);
  return {
    rate,
    law:
      lines.length === 1 || rate.isZero()
        ? laws[0]
        : mixtureLaw(
            lines.map((line) => line.rate.div(rate)),
            laws,
          ),
  };
}

/** The total that is kept of the claims of one period, if any line has counts. */
export const periodTotal = (lines: readonly Line[]): Distribution | undefined =>
  lines.some(({ count }) => count)
    ? lines
        .filter(({ rate }) => !rate.isZero())
        .map(({ rate, count, kept }) => compoundLaw(count ?? poissonCount(rate), kept))
        .reduce(sumLaw)
    : undefined;

/** Jumps that tell the mean of that total, and the sizes and tails of the claims in it. No formula may be taken from them. */
export function jumpsWithin(whole: Distribution): Jumps {
  const parts = lazy(() => partsWithin(whole));
  return { ...compoundPoisson(Scalar.one, { ...whole, expPoly: undefined, parts }), parts };
}

/** The premium less the price of all reinsurance. A premium that is a formula is not passed. */
export function netPremium(gross: Scalar | undefined, price: Scalar, conditions: Conditions): Scalar {
  const premium = (gross ?? Scalar.zero).sub(price);
  const text = (value: Scalar): string => (value.symbolFree ? figure(numberOf(value)) : shown(value));
  conditions.note(
    gross
      ? `The gross premium is ${text(gross)}, the reinsurer takes ${text(price)}, and the net premium is ${text(premium)}.`
      : `The premium is gross: the reinsurer takes ${text(price)} of it.`,
  );
  return premium;
}
