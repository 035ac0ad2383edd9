// A typed identity in κ, W and Z, as a formula whose calls wait for a model.
import { type Expr, negative, replaceSymbol, rewrite, S, symbol, symbolsOf } from '../../algebra/expr/expr.js';
import { nameToLatex } from '../../algebra/expr/symbol-names.js';
import { bound, INFINITY } from '../../algebra/print/bound.js';
import {
  checkArity,
  type OwnFunctions,
  type Parameter,
  readFormula,
  toFormula,
} from '../../algebra/read/read-formula.js';
import { readSyntax, type Syntax } from '../../algebra/read/syntax.js';
import { LIMITS } from '../../limits.js';
import { range } from '../../numeric/matrix.js';
import { U } from '../text/notation.js';

const GREEK = (name: string): string => nameToLatex(name.replace(/'+$/, '')) + (/'+$/.exec(name)?.[0] ?? '');

/** The functions of a model, with the least and the most arguments of each. */
const OF_THE_MODEL: Readonly<Record<string, readonly [number, number]>> = {
  kappa: [1, 1],
  "kappa'": [1, 1],
  "kappa''": [1, 1],
  rho: [1, 1],
  ...Object.fromEntries(range(LIMITS.primes + 1).map((order) => [`W${"'".repeat(order)}`, [1, 2] as const])),
  Z: [1, 3],
  psi: [1, 1],
  phi: [1, 2],
  tail: [1, 1],
};

const waiting = (operation: string, text: string, latex: string, args: Expr[]): Expr => ({
  kind: 'notation',
  label: { operation, text, latex },
  args,
});

/** A call of one of the model's functions. */
export const callOf = (name: string, ...args: Expr[]): Expr => waiting(name, name, name, args);

export const operationOf = (expr: Expr): string | undefined =>
  expr.kind === 'notation' ? expr.label.operation : undefined;

/** A bound variable ends in a mark that no symbol can have. */
export const isBound = (name: string): boolean => name.endsWith('_');

function nameIn(node: Syntax, what: string): string {
  if (node.kind !== 'name') throw node.fault(`${what} is expected here`);
  return node.value;
}

function readBound(node: Syntax, variables: readonly string[]): Expr {
  if (node.kind === 'name' && /^inf(inity)?$/i.test(node.value)) return INFINITY;
  if (node.value === 'unaryMinus' && readBound(node.args[0], variables) === INFINITY) return negative(INFINITY);
  return toFormula(node, variables, FUNCTIONS);
}

/** What is read with its own variable, which is then renamed so that it shadows nothing. */
function within(body: Syntax, name: string, variables: readonly string[]): [Expr, Expr] {
  const own = symbol(name + '_'.repeat(variables.length));
  return [replaceSymbol(toFormula(body, [...variables, name], FUNCTIONS), name, own), own];
}

function readIntegral(node: Syntax, variables: readonly string[]): Expr {
  checkArity(node, 4, 4);
  const [body, variable, ...bounds] = node.args;
  const parts = within(
    body,
    nameIn(variable, 'the variable of integration, as in integral(f, y, from, to),'),
    variables,
  );
  const latex = `\\int_{#3}^{#4} ${parts[0].kind === 'sum' ? '\\left(#1\\right)' : '#1'} \\, d#2`;
  return waiting('integral', 'integral(#1, #2, #3, #4)', latex, [
    ...parts,
    ...bounds.map((end) => readBound(end, variables)),
  ]);
}

function readSum(node: Syntax, variables: readonly string[]): Expr {
  checkArity(node, 4, 4);
  const [body, index, ...bounds] = node.args;
  const parts = within(body, nameIn(index, 'the index, as in sum(f, k, from, to),'), variables);
  const latex = `\\sum_{#2=#3}^{#4} ${parts[0].kind === 'sum' ? '\\left(#1\\right)' : '#1'}`;
  return waiting('sum', 'sum(#1, #2, #3, #4)', latex, [...parts, ...bounds.map((end) => readBound(end, variables))]);
}

function readDiff(node: Syntax, variables: readonly string[]): Expr {
  checkArity(node, 2, 2);
  nameIn(node.args[1], 'u or a symbol');
  const [body, name] = node.args.map((arg) => toFormula(arg, variables, FUNCTIONS));
  if (name.kind !== 'symbol') throw node.args[1].fault('u or a symbol is expected here');
  return waiting('diff', 'diff(#1, #2)', '\\frac{\\partial}{\\partial #2} \\left(#1\\right)', [body, name]);
}

function readInverse(node: Syntax, variables: readonly string[]): Expr {
  checkArity(node, 1, 1);
  const [transform, s] = within(node.args[0], 's', variables);
  if ([...symbolsOf(transform)].some((name) => variables.includes(name)))
    throw node.fault('a transform holds s, and no other variable');
  return waiting('inverse', 'inverse(#1)', '\\mathcal{L}^{-1}\\left[#1\\right](#3)', [transform, s, U]);
}

const FUNCTIONS: OwnFunctions = new Map([
  ...Object.entries(OF_THE_MODEL).map(([name, [least, most]]) => {
    const read = (node: Syntax, variables: readonly string[]): Expr => {
      checkArity(node, least, most);
      const places = node.args.map((_, k) => `#${k + 1}`).join(', ');
      return waiting(
        name,
        `${name}(${places})`,
        `${GREEK(name)}(${places})`,
        node.args.map((arg) => toFormula(arg, variables, FUNCTIONS)),
      );
    };
    return [name, read] as const;
  }),
  ['integral', readIntegral],
  ['sum', readSum],
  ['diff', readDiff],
  ['inverse', readInverse],
]);

export const readIdentity = (text: Parameter): Expr =>
  typeof text === 'string'
    ? toFormula(readSyntax(text, [...FUNCTIONS.keys()]), ['u'], FUNCTIONS)
    : readFormula(text, ['u']);

/** The identity as it was typed, with letters for its bound variables. */
export const identityShown = (identity: Expr): Expr =>
  rewrite(identity, (expr) => {
    const name = expr.kind === 'symbol' && isBound(expr.name) ? expr.name.replace(/_+$/, '') : undefined;
    return name === undefined ? undefined : name === 's' ? S : bound(name);
  });
