// Laws as they are typed.
import { negative, ONE, product } from '../algebra/expr/expr.js';
import { toFormula } from '../algebra/read/read-formula.js';
import { readSyntax, type Syntax } from '../algebra/read/syntax.js';
import { invalid, quoted } from '../errors.js';
import { closest, suggestion } from '../suggest.js';
import { TYPED_LAWS } from './fitting/fitted-law.js';
import { type Argument, type Definition, type Kind, LawNode } from './laws/definition.js';
import { mixture } from './laws/families/mixture.js';
import { isFileName, isPoisson, ourNameFor } from './laws/other-names.js';
import { SUBORDINATORS } from './levy-parts.js';

const squeezed = (name: string): string => name.toLowerCase().replaceAll('_', '');

export const findDefinition = <T>(name: string, definitions: readonly Definition<T>[]): Definition<T> | undefined =>
  definitions.find((definition) => definition.name === name) ??
  definitions.find((definition) => squeezed(definition.name) === squeezed(name));

/** Matches arguments, given by position or by name, to a definition's parameters. */
export function matchArguments<A>(
  { name, parameters, alternatives = {}, fromMoments, required = Infinity }: Omit<Definition<unknown>, 'build'>,
  given: readonly (readonly [string | undefined, A])[],
  convert: (value: A, kind: Kind) => Argument,
  fault: (message: string) => Error = invalid,
): Map<string, Argument> {
  const order = Object.keys(parameters);
  const names = given.map(([key]) => key?.toLowerCase());
  if (
    fromMoments &&
    (names.includes('sd') || (names.includes('mean') && !('mean' in parameters || 'mean' in alternatives)))
  ) {
    if (names.length !== 2 || !names.includes('mean') || !names.includes('sd'))
      throw fault(`give ${name} its mean and its sd together, both by name, or else its ${order.join(' and ')}`);
    return matchArguments({ name, parameters: { mean: 'number', sd: 'number' } }, given, convert, fault);
  }
  const usage = `${name}(${order.join(', ')})`;
  const args = new Map<string, Argument>();
  const filled = new Set<string>();
  const byName = given.filter(([key]) => key !== undefined);
  for (const [typed, value] of [...byName, ...given.filter(([key]) => key === undefined)]) {
    const known = [...order, ...Object.keys(alternatives)];
    const key =
      typed === undefined
        ? order.find((parameter) => !filled.has(parameter))
        : known.find((parameter) => parameter === typed.toLowerCase());
    if (!key)
      throw fault(
        typed === undefined
          ? `there are too many arguments for ${usage}`
          : `${name} has no parameter ${quoted(typed)}${suggestion(typed, known)}`,
      );
    const parameter = order.includes(key) ? key : alternatives[key];
    if (filled.has(parameter)) throw fault(`the ${parameter} of ${name} is given twice`);
    filled.add(parameter);
    args.set(key, convert(value, parameters[parameter]));
  }
  const missing = order.slice(0, required).find((parameter) => !filled.has(parameter));
  if (missing) throw fault(`the ${missing} is missing from ${usage}`);
  return args;
}

/** Where `data("name", "column")` finds its claims. */
export type DataSource = (request: DataRequest) => LawNode;

export interface DataRequest {
  readonly name: string;
  readonly column?: string;
  /** The decimal mark, for a file that leaves it open. */
  readonly decimal?: string;
  readonly sheet?: string;
  /** The column of the dates; or whether the day or the month comes first, as dmy or mdy; or both, with a comma. */
  readonly dates?: string;
  /** "Column = value" keeps only those rows. */
  readonly only?: string;
  /** The policy limit: an amount, or a column. */
  readonly cap?: string;
}

const DATA_CALL = {
  name: 'data',
  parameters: {
    name: 'text',
    column: 'text',
    decimal: 'text',
    sheet: 'text',
    dates: 'text',
    only: 'text',
    cap: 'text',
  },
  required: 1,
} as const;

function readDataCall(node: Syntax): DataRequest {
  const text = (arg: Syntax): string => {
    if (arg.kind === 'number' && node.args.some((own) => own.value === 'cap' && own.args[0] === arg)) return arg.value;
    if (arg.kind !== 'text')
      throw arg.fault('write data("file.csv") or data("file.csv", "column"), with the quotation marks');
    return arg.value;
  };
  const args = matchArguments(DATA_CALL, namedArguments(node), text, node.fault);
  if (args.has('only') && !/^[^=]+=/.test(args.get('only') as string))
    throw node.fault('only takes a column and its value, as in only = "Line = Motor"');
  if (![undefined, '.', ','].includes(args.get('decimal') as string))
    throw node.fault('the decimal mark is "." or ","');
  return Object.fromEntries(args) as unknown as DataRequest;
}

/** The syntax of a law. A file's name without its quotation marks would be refused for its first dot or slash. */
export function readLawSyntax(law: string): Syntax {
  if (isFileName(law))
    throw invalid(
      `the claims of a file are data(${quoted(law.trim())}); in a shell, put single quotation marks around that`,
    );
  const bare = /\bdata\s*\(\s*(?![\s"'“‘]|name\s*=)([^,()]*[./\\][^,()]*)/i.exec(law);
  if (bare && !bare[1].startsWith('['))
    throw invalid(
      `the name of a file needs quotation marks, as in data(${quoted(bare[1].trim())}); in a shell, put single ones around the whole distribution`,
    );
  return readSyntax(law);
}

/** Every call of `data` in the text of a law. */
export function dataRequests(law: string): DataRequest[] {
  const within = (node: Syntax): DataRequest[] =>
    node.kind === 'call' && squeezed(node.value) === 'data' ? [readDataCall(node)] : node.args.flatMap(within);
  return /data/i.test(law) ? within(readLawSyntax(law)) : [];
}

const namedArguments = (call: Syntax): (readonly [string | undefined, Syntax])[] =>
  call.args.map((arg) => (arg.kind === 'named' ? [arg.value, arg.args[0]] : [undefined, arg]));

function readArgument(node: Syntax, kind: Kind, data?: DataSource, isEdges = false): Argument {
  if (kind === 'law') return readLaw(node, data);
  if (kind === 'family')
    return node.kind === 'call' ? `${node.value}(${node.args.map(({ value }) => value).join()})` : node.value;
  if (kind === 'flag') {
    if (!/^(true|false)$/i.test(node.value)) throw node.fault('true or false is expected');
    return node.value.toLowerCase();
  }
  if (kind === 'number' || kind === 'formula') return toFormula(node, kind === 'formula' ? ['x'] : []);
  if (node.kind !== 'list') throw node.fault('a list in square brackets is expected');
  // The last edge of bands may be Inf, which says that there is none.
  const isOpen = kind === 'numbers' && isEdges && /^inf(inity)?$/i.test(node.args.at(-1)?.value ?? '');
  return node.args
    .slice(0, isOpen ? -1 : undefined)
    .map((item) => readArgument(item, kind === 'matrix' ? 'numbers' : kind === 'laws' ? 'law' : 'number', data));
}

/** A call such as `exponential(mean = 2)`. */
export function readCall<T>(node: Syntax, definition: Definition<T>, data?: DataSource): LawNode<T> {
  if (Object.values(definition.parameters).join() === 'laws')
    return new LawNode(definition, new Map([['laws', node.args.map((law) => readLaw(law, data))]]));
  // A parameter that may be left out is left out by Inf.
  const given = namedArguments(node).filter(
    ([, { kind, value }], k, all) =>
      !(definition.required && k === all.length - 1 && kind === 'name' && /^inf(inity)?$/i.test(value)),
  );
  return new LawNode(
    definition,
    matchArguments(
      definition,
      given,
      (value, kind) => readArgument(value, kind, data, definition.name === 'grouped'),
      node.fault,
    ),
  );
}

export const POISSON_HINT =
  'the Poisson distribution counts the claims: give its mean as the rate, and here the distribution of their sizes, such as exponential(1)';

const LAW_NAMES = (): string[] => [...TYPED_LAWS.map(({ name }) => name), 'data'];

/** Whether a part of a sum is a law rather than its weight. A misspelt law counts, so that it gets its suggestion. */
function holdsLaw(node: Syntax): boolean {
  if (node.kind === 'operation') return node.args.some(holdsLaw);
  if (node.kind !== 'call' || /^(exp|log|ln|min|max)$/i.test(node.value)) return false;
  return squeezed(node.value) === 'gamma'
    ? node.args.length > 1
    : closest(node.value, LAW_NAMES()) !== undefined || /process$/i.test(node.value);
}

function weightedLaws(node: Syntax, data?: DataSource): [ReturnType<typeof product>, LawNode][] {
  if (node.kind !== 'operation') return [[ONE, readSingleLaw(node, data)]];
  if (node.value === 'add' || node.value === 'unaryPlus') return node.args.flatMap((term) => weightedLaws(term, data));
  if (node.value === 'unaryMinus')
    return weightedLaws(node.args[0], data).map(([weight, law]) => [negative(weight), law]);
  const laws = node.args.filter(holdsLaw);
  if (node.value !== 'multiply' || laws.length > 1)
    throw node.fault('distributions can only be added, with weights; the sum of two claims is convolve(law, law)');
  const law = laws[0] ?? node.args.findLast(({ kind }) => kind === 'call') ?? node.args[0];
  const inner = weightedLaws(law, data);
  const factor = product(...node.args.filter((arg) => arg !== law).map((arg) => toFormula(arg)));
  return inner.map(([weight, part]) => [product(factor, weight), part]);
}

function readSingleLaw(node: Syntax, data?: DataSource): LawNode {
  if (node.kind !== 'call')
    throw node.fault(
      'a distribution is expected, such as exponential(2); a formula goes inside density(…) or survival(…)',
    );
  if (squeezed(node.value) === 'data') {
    const request = readDataCall(node);
    if (!data)
      throw node.fault(
        `there is no data named ${quoted(request.name)}; the library opens no file, so pass the amounts with data([…])`,
      );
    return data(request);
  }
  const definition = findDefinition(node.value, TYPED_LAWS);
  if (findDefinition(node.value, SUBORDINATORS))
    throw node.fault(`${node.value} is a process, not a distribution: it can only stand alone as the claims`);
  if (!definition && isPoisson(node.value)) throw node.fault(POISSON_HINT);
  if (!definition)
    throw node.fault(
      `${quoted(node.value)} is not a distribution${suggestion(ourNameFor(node.value) ?? node.value, [...LAW_NAMES(), ...SUBORDINATORS.map(({ name }) => name)])}`,
    );
  return readCall(node, definition, data);
}

/** A law, or a sum of laws with weights. */
export function readLaw(node: Syntax, data?: DataSource): LawNode {
  const parts = weightedLaws(node, data);
  if (parts.length === 1 && parts[0][0] === ONE) return parts[0][1];
  return new LawNode(
    mixture,
    new Map<string, Argument>([
      ['weights', parts.map(([weight]) => weight)],
      ['laws', parts.map(([, law]) => law)],
    ]),
  );
}
