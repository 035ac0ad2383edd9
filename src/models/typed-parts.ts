// The keys of a model, read as formulas and laws.

import { type Expr, number } from '../algebra/expr/expr.js';
import { entriesOf, fieldsOf } from '../algebra/read/lists.js';
import { readFormula } from '../algebra/read/read-formula.js';
import { beyondLimit, inField, invalid, unsupported } from '../errors.js';
import { LIMITS } from '../limits.js';
import { checkKeys } from '../options.js';
import { claimsPerYear } from './dated-rate.js';
import { TYPED_LAWS } from './fitting/fitted-law.js';
import type { Jumps } from './jumps.js';
import { Law, toLawNode } from './law.js';
import type { Definition, LawNode } from './laws/definition.js';
import { ourNameFor } from './laws/other-names.js';
import { PERTURBATIONS, SUBORDINATORS } from './levy-parts.js';
import { inLine, type TypedParts } from './lines.js';
import { type DataSource, findDefinition, POISSON_HINT, readCall, readLawSyntax } from './read-law.js';
import { checkCombination, LAW_KEYS, LINE_KEYS, type LineSpec, NUMBER_KEYS, type RegimeSpec } from './spec.js';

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

/** A law where a rate is due. `gamma(4, 2)` is also the incomplete gamma function, but as a whole rate far more likely the law. */
function refuseLawAsRate(key: string, typed: unknown): void {
  const [, name = '', args = ''] = /^[\s(]*(\w+)\s*\(([^()]*)\)[\s)]*$/.exec(String(typed)) ?? [];
  if (!name && !(typed instanceof Law)) return;
  const isGamma = /^gamma$/i.test(name);
  if (
    !(typed instanceof Law) &&
    (isGamma ? !args.includes(',') : !findDefinition(ourNameFor(name) ?? name, TYPED_LAWS) || /^exp$/i.test(name))
  )
    return;
  const counts =
    key === 'rate'
      ? '; a random number of claims is given as counts, and a gamma-mixed Poisson one is negativeBinomial'
      : '';
  throw invalid(
    `it is a number, not a distribution${counts}${isGamma ? `. If the incomplete gamma function was meant, write 1 * ${String(typed).trim()}` : ''}`,
    key,
  );
}

/** The Poisson law as the whole of a key most likely stands for Poisson arrivals. */
function refusePoisson(laws: TypedParts['laws']): void {
  const isDiscrete = laws.has('counts') || laws.has('wait');
  const key = ['wait', 'gains', ...(isDiscrete ? [] : ['claims'])].find(
    (own) => laws.get(own)?.definition.name === 'poisson',
  );
  if (key) throw invalid(POISSON_HINT, key);
}

/** The keys of each line. */
export function lineSpecs(lines: unknown): LineSpec[] {
  const specs = entriesOf(lines)?.map(fieldsOf);
  if (!specs?.length || !specs.every((spec) => spec !== undefined))
    throw invalid(
      'a list is expected, such as [{rate: 50, claims: exponential(2)}, {rate: 3, claims: pareto(3, 10)}]',
      'lines',
    );
  if (specs.length > LIMITS.lines) throw beyondLimit(`the limit is ${LIMITS.lines} lines`, 'lines');
  return specs as unknown as LineSpec[];
}

function readLine(spec: LineSpec, data?: DataSource): TypedParts {
  checkKeys(spec, LINE_KEYS, 'a line');
  if (spec.claims === undefined) throw invalid('it is missing', 'claims');
  checkCombination(spec);
  const parts = readParts(spec, data);
  if (parts.processes.size > 0) throw unsupported('a line needs a distribution, and no subordinator', 'claims');
  return parts;
}

/** Of one regime, or of a model without any. */
export function readParts(spec: RegimeSpec, data?: DataSource): TypedParts {
  const [numbers, laws, processes] = [
    new Map<string, Expr>(),
    new Map<string, LawNode>(),
    new Map<string, LawNode<Jumps>>(),
  ];
  const isFromDates = typeof spec.rate === 'string' && /^\s*from[ -]dates\s*$/i.test(spec.rate);
  for (const key of ['rate', 'gainRate'] as const) refuseLawAsRate(key, spec[key]);
  if (/^\s*[\d.]+\s*$/.test(String(spec.counts)))
    throw invalid(`a distribution is expected, such as poisson(${spec.counts}) or constant(${spec.counts})`, 'counts');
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
  refusePoisson(laws);
  if (isFromDates) numbers.set('rate', number(claimsPerYear(laws.get('claims'))));
  const arrival = (['rate', 'counts', 'wait'] as const).find((key) => spec[key] !== undefined);
  if (arrival && processes.has('claims'))
    throw invalid('a subordinator makes its own arrivals, so it takes no rate or wait', arrival);
  if (spec.perturbation !== undefined)
    processes.set(
      'perturbation',
      inField('perturbation', () => readPerturbation(spec.perturbation)),
    );
  const lines =
    spec.lines === undefined
      ? undefined
      : lineSpecs(spec.lines).map((line, k) => inLine(k, () => readLine(line, data)));
  return { numbers, laws, processes, lines, isFromDates };
}
