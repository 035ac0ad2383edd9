// Every letter in what is printed is the user's, or is defined there.
import { describe, expect, it } from 'vitest';
import { argumentsOf, nodesOf } from '../../src/algebra/expr/expr.js';
import { casesOf } from '../../src/algebra/print/cases.js';
import { explanations, writeOut } from '../../src/algebra/print/statement.js';
import { termOf } from '../../src/algebra/print/step.js';
import { solutionFor } from '../../src/problem/solve.js';
import { PATIENCE } from '../fuzz/run.js';

const MODELS = {
  plain: {},
  sigma: { sigma: 0.5 },
  interest: { interest: 0.04 },
  layers: { premium: 'u < 3 ? 1.8 : 1.5' },
  wait: { wait: 'erlang(2, 2)' },
  gains: { gains: 'exponential(2)' },
  regimes: {
    switching: [
      [-1, 1],
      [2, -2],
    ],
    rate: [0.5, 2],
  },
};
const [discount, horizon, barrier, tax, target, grace] = [0.05, 5, 6, 0.2, 6, 'exponential(2)'];
const threshold = { threshold: 4, dividendRate: 0.2 };
const QUESTIONS = Object.entries({
  ruin: [
    {},
    { horizon },
    { tax },
    { tax, horizon },
    { barrier, horizon },
    threshold,
    { ...threshold, horizon },
    { grace },
    { grace, horizon },
    { grace, ...threshold },
  ],
  capital: [{}, { horizon }, { tax }],
  'gerber-shiu': [
    ...['deficit', 'surplus'].map((penalty) => ({ discount, penalty })),
    { penalty: 'time' },
    { barrier, discount, penalty: 'deficit' },
    { barrier, penalty: 'time' },
    { barrier, horizon, penalty: 'deficit' },
    { grace, discount },
    { tax, discount },
  ],
  reach: [
    { target, discount },
    { target, horizon },
    { target, grace },
  ],
  dividends: [
    { barrier, discount },
    { barrier, discount, horizon },
    { barrier, discount, grace },
    { ...threshold, discount },
    { barrier, discount, injectionCost: 1.5 },
  ],
  injections: [{ discount }, { discount, barrier }, { discount, horizon }],
}).flatMap(([quantity, all]) => all.map((options) => ({ quantity, ...options })));

/** Notation that every reader knows. */
const KNOWN = ['integral', 'diff', 'sum', 'prod', 'det', 'E', 'P', 'Inf', 'discount'];

const isEquation = (expr) => expr.kind === 'notation' && /^#1 [=≈]/.test(expr.label.text);
const headOf = (expr) => (isEquation(expr) ? headOf(argumentsOf(expr)[0]) : (casesOf(expr)?.left ?? expr));

/** The terms that are used before or without a definition. An equation defines its left side, and a sentence what it names. */
function undefinedIn(paragraphs, label) {
  const [defined, explained, missing] = [new Set([...KNOWN, termOf(label)]), new Set(), new Set()];
  for (const phrases of paragraphs) {
    const own = phrases.filter((phrase) => typeof phrase !== 'string').map(writeOut);
    const formulas = [...own, ...explanations(own, explained).flat()].filter((phrase) => typeof phrase !== 'string');
    for (const formula of formulas) defined.add(termOf(headOf(formula)));
    for (const node of nodesOf(...formulas)) if (termOf(node) && !defined.has(termOf(node))) missing.add(termOf(node));
  }
  return [...missing];
}

describe.each(['exponential(1)', 'gamma(1.5, 1.5)'])('on %s', PATIENCE, (claims) => {
  it.each(Object.entries(MODELS))('%s', (_, keys) => {
    const faults = QUESTIONS.flatMap((question) => {
      const outcome = solutionFor({ ...question, model: { premium: 1.5, claims, ...keys } }).forPaper();
      const printed = [
        [outcome.onPaper(true).formulas],
        outcome.steps().map(({ sentence, formulas }) => [...sentence, ...formulas]),
      ];
      const missing = printed.map((paragraphs) => undefinedIn(paragraphs, outcome.answer.label).join());
      return missing.some(Boolean) ? `${JSON.stringify(question)}: ${missing.join(' | ')}` : [];
    });
    expect(faults).toEqual([]);
  });
});
