// A formula split where its comparisons switch, into the regions that are not empty.
import { attempt, beyondLimit } from '../../errors.js';
import { signOf } from '../evaluate/evaluator.js';
import {
  argumentsOf,
  call,
  type Comparison,
  difference,
  type Expr,
  isNumber,
  negative,
  nodesOf,
  ONE,
  replaceSymbol,
  rewrite,
  symbol,
  ZERO,
} from '../expr/expr.js';
import { spellingOf } from '../print/text.js';
import type { Rational } from '../rational.js';
import { toScalar } from '../scalar/functions.js';
import { Scalar } from '../scalar/scalar.js';
import { asLinear, dependsOn } from '../scalar/substitute.js';
import { toExpr, toInequalitySides, toSpreadExpr } from '../scalar/to-expr.js';
import type { Samples } from './samples.js';

/** A formula, and the comparisons under which it holds. */
export interface Piece {
  readonly conditions: readonly Expr[];
  readonly formula: Expr;
}

const MOST_PIECES = 60;
const OPPOSITE: Readonly<Record<string, Comparison>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };
const MIRRORED: Readonly<Record<string, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

const nameOf = (condition: Expr): string => (condition.kind === 'call' ? condition.name : '');
const isInequality = (expr: Expr): boolean => nameOf(expr) in OPPOSITE;

export const denied = (condition: Expr): Expr =>
  condition.kind === 'number'
    ? difference(ONE, condition)
    : call(OPPOSITE[nameOf(condition)], ...argumentsOf(condition));

const strictly = (test: Expr, isStrict: boolean): Expr =>
  call(`${nameOf(test)[0]}${isStrict ? '' : '='}` as Comparison, ...argumentsOf(test));

/** What an inequality says to be positive, or not negative. */
export function marginOf(condition: Expr): { margin: Scalar; isStrict: boolean } {
  const [a, b] = argumentsOf(condition);
  return {
    margin: toScalar(nameOf(condition).startsWith('>') ? difference(a, b) : difference(b, a)),
    isStrict: nameOf(condition).length === 1,
  };
}

/** A linear inequality: the constant of its margin, and then its slope in each variable. */
interface Row {
  readonly terms: readonly Scalar[];
  readonly isStrict: boolean;
}

export class Regions {
  private readonly assumed: Scalar[];

  /** With `interiors`, a region without volume counts as empty, as it may under an integral. */
  constructor(
    private readonly variables: readonly string[],
    assumptions: readonly Expr[],
    private readonly interiors = false,
  ) {
    this.assumed = assumptions.filter(isInequality).map((assumption) => marginOf(assumption).margin);
  }

  /** The sign of a number without variables, by itself or by what is given to be positive. */
  private signOf(value: Scalar, given: readonly Scalar[]): number | undefined {
    const known = [...this.assumed, ...given].filter((margin) => !margin.symbolFree);
    const margins = [...known, ...known.flatMap((a, k) => known.slice(0, k).map((b) => a.add(b)))].filter(
      (margin) => !margin.isZero(),
    );
    const follows = (positive: Scalar): boolean =>
      margins.some((margin) => signOf(positive.div(margin)) === 1 || (signOf(positive.sub(margin)) ?? -1) >= 0);
    return signOf(value) ?? (follows(value) ? 1 : follows(value.neg()) ? -1 : undefined);
  }

  /** Undefined if the margin is not linear in the variables. */
  private rowOf(condition: Expr): Row | undefined {
    const isStrict = nameOf(condition).length === 1;
    const [a, b] = argumentsOf(condition).map((side) => {
      // Most sides are a variable or a number, and need no algebra.
      if (side.kind === 'symbol' && this.variables.includes(side.name))
        return [Scalar.zero, ...this.variables.map((name) => (name === side.name ? Scalar.one : Scalar.zero))];
      return side.kind === 'number' ? [toScalar(side), ...this.variables.map(() => Scalar.zero)] : undefined;
    });
    if (a && b)
      return {
        isStrict,
        terms: a.map((term, k) => (nameOf(condition).startsWith('>') ? term.sub(b[k]) : b[k].sub(term))),
      };
    const line = asLinear(marginOf(condition).margin, this.variables);
    return line && { isStrict, terms: [line.offset, ...line.slopes] };
  }

  /** `isPossible` for the most frequent case, bounds of one variable by numbers. Undefined for any other. */
  private betweenNumbers(conditions: readonly Expr[]): boolean | undefined {
    const bounds: { limit: Rational; name: string }[] = [];
    for (const condition of conditions) {
      const [side, limit] = argumentsOf(condition);
      if (
        !isInequality(condition) ||
        side.kind !== 'symbol' ||
        side.name !== this.variables[0] ||
        limit.kind !== 'number'
      )
        return undefined;
      bounds.push({ limit: limit.value, name: nameOf(condition) });
    }
    const leavesRoom = (lower: (typeof bounds)[number], upper: (typeof bounds)[number]): boolean => {
      const { sign } = upper.limit.sub(lower.limit);
      return sign > 0 || (sign === 0 && lower.name === '>=' && upper.name === '<=' && !this.interiors);
    };
    return bounds.every((a) => a.name[0] === '<' || bounds.every((b) => b.name[0] === '>' || leavesRoom(a, b)));
  }

  /** Whether the conditions can hold together, by the elimination of Fourier and Motzkin. What cannot be decided can hold. */
  isPossible(conditions: readonly Expr[]): boolean {
    if (conditions.some((condition) => isNumber(condition, 0))) return false;
    const quick = this.betweenNumbers(conditions);
    if (quick !== undefined) return quick;
    let rows = conditions.filter(isInequality).flatMap((condition) => this.rowOf(condition) ?? []);
    for (let k = 1; k <= this.variables.length; k++) {
      const [lower, upper] = [1, -1].map((sign) => rows.filter(({ terms }) => this.signOf(terms[k], []) === sign));
      rows = [
        ...rows.filter(({ terms }) => terms[k].isZero()),
        ...lower.flatMap((a) =>
          upper.map((b) => ({
            terms: a.terms.map((term, j) => term.div(a.terms[k]).sub(b.terms[j].div(b.terms[k]))),
            isStrict: a.isStrict || b.isStrict,
          })),
        ),
      ];
    }
    return rows.every(({ terms: [margin], isStrict }, k) => {
      const others = rows.filter((other, j) => j !== k && (isStrict || other.isStrict || this.interiors));
      const sign = this.signOf(
        margin,
        others.map(({ terms }) => terms[0]),
      );
      return sign === undefined || sign > 0 || (sign === 0 && !isStrict && !this.interiors);
    });
  }

  /** The first place where the formula switches: the test, and the formula if it holds and if not. */
  private firstSwitch(root: Expr): [Expr, () => Expr, () => Expr] | undefined {
    for (const node of nodesOf(root)) {
      if (node.kind !== 'call') continue;
      const [a, b] = node.args;
      const choice: Expr[] | undefined = isInequality(node)
        ? [node, ONE, ZERO]
        : node.name === 'abs'
          ? [call('>=', a, ZERO), a, negative(a)]
          : node.name === 'min' || node.name === 'max'
            ? [call(node.name === 'min' ? '<=' : '>=', a, b), a, b]
            : undefined;
      if (!choice || !isInequality(choice[0]) || !asLinear(marginOf(choice[0]).margin, this.variables)) continue;
      const [yes, no] = choice
        .slice(1)
        .map((value) => () => rewrite(root, (part) => (part === node ? value : undefined)));
      return [choice[0], yes, no];
    }
    return undefined;
  }

  split({ conditions, formula }: Piece): Piece[] {
    const found = this.firstSwitch(formula);
    if (!found) return [{ conditions, formula }];
    const [test, yes, no] = found;
    const branches = [
      { conditions: [...conditions, test], formula: yes },
      { conditions: [...conditions, denied(test)], formula: no },
    ]
      .filter((branch) => this.isPossible(branch.conditions))
      .map((branch) => ({ ...branch, formula: branch.formula() }));
    if (branches.length < 2) return branches.flatMap((branch) => this.split({ ...branch, conditions }));
    const pieces = branches.flatMap((branch) => this.split(branch));
    if (pieces.length > MOST_PIECES) throw beyondLimit(`the formula has more pieces than the limit of ${MOST_PIECES}`);
    return pieces.length === 2 && spellingOf(pieces[0].formula) === spellingOf(pieces[1].formula)
      ? [{ ...pieces[0], conditions }]
      : pieces;
  }

  /** Gives each piece that is only a boundary to a neighbour whose formula has the same values there. */
  joined(pieces: readonly Piece[], samples: Samples): Piece[] {
    let all = [...pieces];
    for (const thin of pieces) {
      const edge = thin.conditions.find(
        (test) => isInequality(test) && !this.isPossible([...thin.conditions, strictly(test, true)]),
      );
      const margin = edge && marginOf(edge).margin;
      const name =
        margin &&
        [...this.variables, ...margin.indeterminates.map(({ key }) => key)].find(
          (one) => asLinear(margin, [one])?.slopes[0].fraction?.sign,
        );
      const line = margin && name ? asLinear(margin, [name]) : undefined;
      if (!line || !name || !all.includes(thin)) continue;
      const place = toExpr(line.offset.div(line.slopes[0]).neg());
      for (const neighbour of all.filter((piece) => piece !== thin)) {
        const broken = neighbour.conditions.filter((test) => this.isPossible([...thin.conditions, denied(test)]));
        const conditions = neighbour.conditions.map((test) => (broken.includes(test) ? strictly(test, false) : test));
        const covers =
          broken.length > 0 && conditions.every((test) => !this.isPossible([...thin.conditions, denied(test)]));
        const gap = (): boolean =>
          samples.vanishes(replaceSymbol(difference(thin.formula, neighbour.formula), name, place));
        if (!covers || !attempt(gap, 'invalid-input')) continue;
        all = all.flatMap((piece) => (piece === thin ? [] : piece === neighbour ? { ...piece, conditions } : piece));
        break;
      }
    }
    return all;
  }

  /** Without those that the others imply, and each solved for its last variable: lower bounds first. */
  tidied(conditions: readonly Expr[]): Expr[] {
    let kept = conditions.filter(isInequality);
    for (const condition of kept) {
      const others = kept.filter((other) => other !== condition);
      if (!this.isPossible([...others, denied(condition)])) kept = others;
    }
    const isUpper = (condition: Expr): number => Number(nameOf(condition).startsWith('<'));
    return kept.map((condition) => this.solvedFor(condition)).sort((a, b) => isUpper(a) - isUpper(b));
  }

  private solvedFor(condition: Expr): Expr {
    const [left, right] = argumentsOf(condition);
    const isVariable = (side: Expr): boolean => side.kind === 'symbol' && this.variables.includes(side.name);
    if (isVariable(left)) return condition;
    if (isVariable(right)) return call(MIRRORED[nameOf(condition)], right, left);
    const { margin, isStrict } = marginOf(condition);
    const name = this.variables.findLast((variable) => dependsOn(margin, variable));
    const line = name === undefined ? undefined : asLinear(margin, [name]);
    const sign = line && this.signOf(line.slopes[0], []);
    if (name === undefined || !line || !sign) return call(isStrict ? '>' : '>=', ...toInequalitySides(margin));
    return call(
      `${sign > 0 ? '>' : '<'}${isStrict ? '' : '='}`,
      symbol(name),
      toSpreadExpr(line.offset.div(line.slopes[0]).neg()),
    );
  }
}
