// Formulas without named constants, and as nodes of mathjs.
import type { MathNode } from 'mathjs';
import { unsupported } from '../../errors.js';
import { Precisions } from '../evaluate/evaluator.js';
import {
  call,
  difference,
  type Expr,
  isSymbolFree,
  mentions,
  nodesOf,
  ONE,
  rewrite,
  SPECIAL_NAMES,
} from '../expr/expr.js';
import { ConstantNames } from './constant-names.js';
import { roundedExpr, writeOut } from './statement.js';

/**
 * The part of mathjs that `toMathjs` needs.
 *
 * @group Code and documents
 * @example
 * import * as math from 'mathjs';
 * psi.toMathjs(math).evaluate({ u: 1 });
 */
export interface MathjsParser {
  parse(text: string): MathNode;
}

/** Whether the formula depends on a constant that has no formula. */
const holdsRoot = (expr: Expr): boolean =>
  expr.kind === 'constant'
    ? !expr.constant.definition || holdsRoot(expr.constant.definition)
    : 'args' in expr && expr.args.some(holdsRoot);

/** The formula without named constants: each gives way to its definition, or to its value if it is a root without one. */
export function selfContained(formula: Expr): Expr {
  const precisions = new Precisions();
  const inline = (root: Expr): Expr =>
    rewrite(writeOut(root), (expr) => {
      if (expr.kind === 'abbreviation') return inline(expr.args[0]);
      const rounds = isSymbolFree(expr) && holdsRoot(expr);
      if (expr.kind !== 'constant' && !rounds) return undefined;
      if (expr.kind === 'constant' && expr.constant.definition && !rounds) return inline(expr.constant.definition);
      if (!rounds)
        throw unsupported(
          'the formula holds roots that have no formula of their own; give the model numbers in place of its symbols',
        );
      return roundedExpr(
        precisions.approx((evaluator) => evaluator.evaluate(expr), 53),
        17,
      );
    });
  return inline(formula);
}

/** All of mathjs takes 0.7 s to load, so it is fetched only when a node is asked for. */
function loadMathjs(): MathjsParser {
  const modules = globalThis.process?.getBuiltinModule?.('node:module');
  // In a CommonJS bundle this file has no address, so mathjs is sought from the program's.
  for (const from of modules ? [import.meta.url, process.argv[1], `${process.cwd()}/`] : []) {
    try {
      return modules.createRequire(from)('mathjs') as MathjsParser;
    } catch {
      continue;
    }
  }
  throw unsupported('mathjs cannot be loaded here; import it and pass it in, as in toMathjs(math)');
}

/** The formula for a package that has only the elementary functions, Γ and erf. */
export function forPackage(formula: Expr, name: string): Expr {
  const plain = (root: Expr): Expr =>
    rewrite(root, (expr) => {
      if (expr.kind === 'notation')
        throw unsupported(`the formula holds an integral or a sum, which ${name} cannot take`);
      if (expr.kind !== 'call' || expr.name === 'erf' || !SPECIAL_NAMES.some((special) => special === expr.name))
        return undefined;
      if (expr.name === 'erfc') return difference(ONE, call('erf', plain(expr.args[0])));
      throw unsupported(
        `the formula holds ${expr.name === 'upperGamma' ? 'the incomplete gamma function' : expr.name}, which ${name} lacks`,
      );
    });
  return plain(selfContained(formula));
}

export function toMathjsNode(formula: Expr, mathjs?: MathjsParser): MathNode {
  const expr = forPackage(formula, 'mathjs');
  const called = [...nodesOf(expr)].flatMap((node) => (node.kind === 'call' ? node.name : []));
  const clash = called.find((name) => name !== 'i' && mentions(expr, name));
  if (clash) throw unsupported(`mathjs cannot tell the symbol ${clash} from the function; rename the symbol`);
  return (mathjs ?? loadMathjs()).parse(new ConstantNames([]).text(expr));
}
