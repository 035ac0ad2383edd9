// The keys of a model, read as formulas and laws.

import { type Expr, isCall, number } from '../algebra/expr/expr.js';
import { readFormula } from '../algebra/read/read-formula.js';
import { invalid, inField } from '../errors.js';
import type { TypedParts } from './exponent-terms.js';
import type { Jumps } from './jumps.js';
import { toLawNode } from './law.js';
import type { Definition, LawNode } from './laws/definition.js';
import { PERTURBATIONS, SUBORDINATORS } from './levy-parts.js';
import { readLawSyntax, findDefinition, readCall, type DataSource } from './read-law.js';
import { type RegimeSpec, NUMBER_KEYS, LAW_KEYS } from './spec.js';

/** The process that the text names, if it is one of these. */
function readProcess(text: string, definitions: readonly Definition<Jumps>[]): LawNode<Jumps> | undefined {
  if (!/process|stable/i.test(text)) return undefined;
  const syntax = readLawSyntax(text);
  const definition = syntax.kind === 'call' ? findDefinition(syntax.value, definitions) : undefined;
  return definition && readCall(syntax, definition);
}

function readPerturbation(text: unknown): LawNode<Jumps> {
  const perturbation = typeof text === 'string' && readProcess(text, PERTURBATIONS);
  if (!perturbation) throw invalid('it must be stable(alpha, scale) or temperedStable(alpha, scale, decay)');
  return perturbation;
}

/** `gamma(4, 2)` is both a law and the incomplete gamma function. As a whole rate it is far more likely meant as the law. */
function refuseLawAsRate(key: string, typed: unknown, rate: Expr | undefined): void {
  if (typeof typed === 'string' && /^[\s(]*gamma\s*\(/i.test(typed) && rate && isCall(rate, 'upperGamma'))
    throw invalid(
      `it is a number, not a law, so a mixed Poisson rate cannot be given here. If the incomplete gamma function was meant, write 1 * ${typed.trim()}`,
      key,
    );
}

function claimsPerYear(claims: LawNode | undefined): number {
  const [perYear, other] = claims?.nodes().flatMap((node) => node.perYear ?? []) ?? [];
  if (typeof perYear === 'number' && other === undefined) return perYear;
  throw invalid(
    typeof perYear === 'string'
      ? perYear
      : 'it can be taken from dates only if the claims are one file with a column of dates',
    'rate',
  );
}

/** Of one regime, or of a model without any. */
export function readParts(spec: RegimeSpec, data?: DataSource): TypedParts {
  const [numbers, laws, processes] = [
    new Map<string, Expr>(),
    new Map<string, LawNode>(),
    new Map<string, LawNode<Jumps>>(),
  ];
  const isFromDates = typeof spec.rate === 'string' && /^\s*from[ -]dates\s*$/i.test(spec.rate);
  for (const key of NUMBER_KEYS) {
    const value = spec[key];
    if (value !== undefined && !(key === 'rate' && isFromDates))
      numbers.set(
        key,
        inField(key, () => readFormula(value, key === 'exponent' ? ['s'] : key === 'premium' ? ['u'] : [])),
      );
  }
  for (const key of LAW_KEYS) {
    const value = spec[key];
    const subordinator =
      key === 'claims' && typeof value === 'string' ? inField(key, () => readProcess(value, SUBORDINATORS)) : undefined;
    if (subordinator) processes.set(key, subordinator);
    else if (value !== undefined)
      laws.set(
        key,
        inField(key, () => toLawNode(value, data)),
      );
  }
  for (const key of ['rate', 'gainRate'] as const) refuseLawAsRate(key, spec[key], numbers.get(key));
  if (isFromDates) numbers.set('rate', number(claimsPerYear(laws.get('claims'))));
  const arrival = (['rate', 'wait'] as const).find((key) => spec[key] !== undefined);
  if (arrival && processes.has('claims'))
    throw invalid('a subordinator makes its own arrivals, so it takes no rate or wait', arrival);
  if (spec.perturbation !== undefined)
    processes.set(
      'perturbation',
      inField('perturbation', () => readPerturbation(spec.perturbation)),
    );
  return { numbers, laws, processes };
}
