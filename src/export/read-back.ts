// The question and the model, read back in words.
import { shown } from '../algebra/assumptions.js';
import { budgeted } from '../algebra/budget.js';
import { hasClosedForm, numberOf } from '../algebra/evaluate/evaluator.js';
import { constantsIn } from '../algebra/print/constant-names.js';
import { canonicalName } from '../algebra/read/tokens.js';
import { toScalar } from '../algebra/scalar/functions.js';
import type { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { attempt, figure } from '../errors.js';
import { lazy } from '../lazy.js';
import type { Outcome } from '../solution/outcome.js';
import type { Solution } from '../solution/solution.js';
import { wholeFigure } from './figures.js';
import type { Curve } from './plot/captions.js';

/** A longer formula is no help in a line that is read at a glance. */
const LONGEST_FORMULA = 32;

const PHRASES: Record<string, (value: string) => string> = {
  of: (value) => (['sizes', 'counts'].includes(value) ? '' : `of the ${value.split(/\s*,\s*/).join(' and the ')}`),
  formula: (value) => value,
  cause: (value) => (value === 'any' ? '' : `by ${value === 'claim' ? 'a claim' : value}`),
  start: (value) => `from the surplus ${value}`,
  target: (value) => value,
  penalty: (value) => `for the penalty ${value}`,
  after: (value) => `and ${value} at each later record`,
  given: () => 'given ruin',
  horizon: (value) => `by time ${value}`,
  every: (value) => `checked at intervals of ${value}`,
  grace: (value) => `with the grace period ${value}`,
  drawdown: (value) => `stopped below ${value}`,
  tax: (value) => `under the tax ${value}`,
  barrier: (value) => `under the ${value === 'optimal' ? 'optimal barrier' : `barrier ${value}`}`,
  dividendRate: (value) => `with the dividend rate ${value}`,
  threshold: (value) => `above the ${value === 'optimal' ? 'optimal threshold' : `threshold ${value}`}`,
  bands: (value) => `under the ${value === 'optimal' ? 'optimal bands' : `bands ${value}`}`,
  injectionCost: (value) => `less injections at the cost ${value}`,
  policy: (value) => `by the policy ${value}`,
  strike: (value) => `with the strike ${value}`,
  discount: (value) => `at the discount ${value}`,
  above: (value) => `above ${value}`,
  approximation: (value) => `by the approximation ${value}`,
  within: (value) => `as a sum of exponentials that is within ${value}`,
  minimize: (value) => `at the ${value} that makes it least`,
  maximize: (value) => `at the ${value} that makes it greatest`,
  find: (value) => `at the ${value}`,
  equals: (value) => `that makes it ${value}`,
};

/** Where the name alone does not say what is computed. */
const LONGER_CAPTIONS: Record<string, string> = {
  'required capital': 'required capital for a given probability of ruin',
  dividends: 'expected discounted dividends until ruin',
  'capital injections': 'expected discounted capital injections',
};

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function questionOf(solution: Solution): string {
  const { caption, options } = solution.printed().recipe;
  const given = new Map<string, unknown>(Object.entries(options));
  const phrases = Object.entries(PHRASES).map(([key, phrase]) =>
    given.get(key) === undefined ? '' : phrase(String(given.get(key))),
  );
  const subject = LONGER_CAPTIONS[caption] ?? caption;
  return capitalised(
    [given.get('injectionCost') === undefined ? subject : subject.replace(' until ruin', ''), ...phrases]
      .filter(Boolean)
      .join(' '),
  );
}

function factsOf(outcome: Outcome): Map<string, string> {
  const textOf = (name: string, value: Scalar | string): string => {
    if (typeof value === 'string') return value;
    if (value.symbolFree)
      return name.endsWith('loading') ? `${figure(100 * numberOf(value))}%` : wholeFigure(numberOf(value));
    const formula = toExpr(value);
    return constantsIn(formula).length === 0 && hasClosedForm(formula) && shown(value).length <= LONGEST_FORMULA
      ? shown(value)
      : '';
  };
  const facts = attempt(
    () => budgeted(() => outcome.answer.facts?.().map(({ name, value }) => [name, textOf(name, value)] as const)),
    'limit',
    'accuracy',
  );
  return new Map(facts ?? []);
}

/** What all curves share, and the values of the symbols. What a sweep varies is given by its formula. */
export function assumptionsOf(curves: readonly Curve[]): Record<'items' | 'values', [string, string][]> {
  const [{ solution: first, where = {} }] = curves;
  const [own, ...others] = curves.map(({ solution }) => factsOf(solution.specific()));
  const general = lazy(() => {
    const outcome = first.generalOutcome();
    return outcome && factsOf(outcome);
  });
  const items = [...own].flatMap(([name, text]): [string, string][] => {
    const common = others.every((other) => other.get(name) === text) ? text : general()?.get(name);
    return common ? [[name, common]] : [];
  });
  const swept = Object.keys(where).map(canonicalName);
  const values = first
    .given()
    .flatMap(([name, value]): [string, string][] =>
      swept.includes(name) ? [] : [[name, wholeFigure(numberOf(toScalar(value)))]],
    );
  return { items, values };
}

/** The same in one line. */
export function modelOf(curves: readonly Curve[]): string {
  const { items, values } = assumptionsOf(curves);
  return [items.map((item) => item.join(' ')).join(', '), values.map((item) => item.join(' = ')).join(', ')]
    .filter(Boolean)
    .join('; ');
}
