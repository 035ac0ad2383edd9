// A closed form as its pieces, each in normal form.
import {
  argumentsOf,
  call,
  exp,
  type Expr,
  isCall,
  isNumber,
  product,
  rebuild,
  replaceSymbol,
  rewrite,
  symbol,
  ZERO,
} from '../algebra/expr/expr.js';
import { normalForm } from '../algebra/normal/normal-form.js';
import { denied, type Piece, Regions } from '../algebra/normal/regions.js';
import { Samples } from '../algebra/normal/samples.js';
import { equation, inCases, NO_LEFT_SIDE } from '../algebra/print/cases.js';
import { nameRepeatedParts, writeOut } from '../algebra/print/statement.js';
import type { Answer } from './answer.js';

export interface Form {
  /** Together they cover every point that has a value. */
  readonly pieces: readonly Piece[];
  /** One formula for the main range, with a choice in it if that has several pieces. */
  readonly main: Expr;
  readonly atoms: readonly { readonly at: readonly Expr[]; readonly mass: Expr }[];
}

/** With numbers, one inverse is already a sum of exponentials with its coefficients collected. */
const isPlain = (formula: Expr): boolean =>
  formula.kind === 'curve' && formula.curve.isCollected === true && formula.args[0].kind === 'symbol';

export const outerConditions = ({ outside = [], variables }: Answer): Expr[] =>
  outside.map(({ side, limit, index = 0 }) => call(side, symbol(variables[index]), writeOut(limit)));

/** I(z) as e^z times a bounded function, so that its growth can cancel. */
const withGrowthApart = (root: Expr): Expr =>
  rewrite(root, (expr) =>
    isCall(expr, 'besselI')
      ? product(exp(argumentsOf(expr)[1]), call('scaledBesselI', ...argumentsOf(expr)))
      : undefined,
  );

export function formOf(answer: Answer, formula: Expr, assumptions: readonly Expr[], guarded = false): Form {
  const { variables, outside = [], atoms = [] } = answer;
  const samples = new Samples(assumptions);
  const regions = new Regions(variables, assumptions);
  const normal = (expr: Expr, conditions: readonly Expr[] = []): Expr =>
    isPlain(expr)
      ? writeOut(expr)
      : normalForm(guarded ? withGrowthApart(expr) : expr, { variables, samples, conditions, guarded });
  const tests = outerConditions(answer).map((test) =>
    rebuild(
      test,
      argumentsOf(test).map((side) => normal(side)),
    ),
  );
  const split = (expr: Expr, conditions: readonly Expr[]): Piece[] =>
    !regions.isPossible(conditions)
      ? []
      : isPlain(expr)
        ? [{ conditions, formula: expr }]
        : regions.joined(regions.split({ conditions, formula: writeOut(expr) }), samples);
  const inner = split(formula, tests.map(denied));
  const outer = outside.flatMap(({ value }, k) =>
    typeof value === 'string' ? [] : split(value, [...tests.slice(0, k).map(denied), tests[k]]),
  );
  const all = [...inner, ...outer];
  const written = [...all, ...atoms.map(({ mass }) => ({ formula: mass, conditions: [] }))].map((piece) =>
    nameRepeatedParts(normal(piece.formula, piece.conditions), variables),
  );
  const main = inner.reduceRight<Expr | undefined>((rest, { conditions }, k) => {
    const own = regions.tidied(conditions).filter((test) => regions.isPossible([...tests.map(denied), denied(test)]));
    return rest ? call('if', product(...own), written[k], rest) : written[k];
  }, undefined);
  const pieces = all.map(({ conditions }, k) => ({ conditions: regions.tidied(conditions), formula: written[k] }));
  const isBefore = (a: Piece, b: Piece): boolean =>
    variables.length === 1 &&
    !new Regions([...variables, '_'], assumptions).isPossible([
      ...a.conditions,
      ...b.conditions.map((condition) => replaceSymbol(condition, variables[0], symbol('_'))),
      call('>', symbol(variables[0]), symbol('_')),
    ]);
  return {
    pieces: pieces.sort((a, b) => Number(isBefore(b, a)) - Number(isBefore(a, b))),
    main: main ?? written[0] ?? writeOut(formula),
    atoms: atoms
      .map(({ at }, k) => ({ at: at.map((x) => writeOut(x)), mass: written[all.length + k] }))
      .filter(({ mass }) => !isNumber(mass, 0)),
  };
}

const isAtZero = (condition: Expr): boolean =>
  argumentsOf(condition)[0].kind === 'symbol' && isNumber(argumentsOf(condition)[1], 0);

/** The pieces that a reader is shown: no surplus, time or amount is taken to be negative. A single one needs no "u ≥ 0". */
export function shownPieces({ pieces }: Form, variables: readonly string[]): Piece[] {
  const regions = new Regions(variables, []);
  const kept = pieces.filter(({ conditions, formula }) =>
    regions.isPossible([
      ...conditions,
      ...variables.map((name) =>
        call(isNumber(formula, 0) && conditions.some(isAtZero) ? '>' : '>=', symbol(name), ZERO),
      ),
    ]),
  );
  if (kept.length !== 1) return kept.length > 0 ? kept : [...pieces];
  const isPlain = kept[0].conditions.every((condition) => isAtZero(condition) && isCall(condition, '>='));
  return [{ ...kept[0], conditions: isPlain ? [] : kept[0].conditions }];
}

/** Those pieces as one formula or as cases, with the left side if there is one. */
export function resultOf(form: Form, variables: readonly string[], label?: Expr): Expr {
  const pieces = shownPieces(form, variables);
  if (pieces.length === 1 && pieces[0].conditions.length === 0)
    return label ? equation(label, pieces[0].formula) : pieces[0].formula;
  return inCases(label ?? NO_LEFT_SIDE, pieces);
}
