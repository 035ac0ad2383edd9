// A penalty that holds the time, as a sum of terms that a discount, a horizon and a moment serve.

import { signOf } from '../../algebra/evaluate/evaluator.js';
import {
  type Expr,
  call,
  product,
  sum,
  mentions,
  argumentsOf,
  ONE,
  isCall,
  exp,
  number,
} from '../../algebra/expr/expr.js';
import { marginOf } from '../../algebra/normal/regions.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { asLinear, dependsOn } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported, beyondLimit } from '../../errors.js';
import { cached } from '../../lazy.js';
import { PENALTY_VARIABLES } from '../penalty/penalty.js';

const MOST_ORDER = 8;

/** One term of a penalty: time^order × e^{−rate × time} × 1{time ≤ until} × rest. */
export interface TimeTerm {
  readonly order: number;
  readonly rate: Scalar;
  readonly until?: Scalar;
  readonly rest: Expr;
}

/** The penalty as a sum of such terms. */
export function timeTerms(penalty: Expr): TimeTerm[] {
  const refusal = (): Error =>
    unsupported(
      'the time may stand in it as whole powers, as exp(-a * time) and in comparisons such as time <= 5',
      'penalty',
    );
  const times = (a: TimeTerm, b: TimeTerm): TimeTerm => ({
    order: a.order + b.order,
    rate: a.rate.add(b.rate),
    until: a.until && b.until ? toScalar(call('min', toExpr(a.until), toExpr(b.until))) : (a.until ?? b.until),
    rest: product(a.rest, b.rest),
  });
  const plain = (rest: Expr): TimeTerm => ({ order: 0, rate: Scalar.zero, rest });
  const collect = (terms: TimeTerm[]): TimeTerm[] => {
    if (terms.some(({ order }) => order > MOST_ORDER))
      throw beyondLimit(`the limit of a power of the time is ${MOST_ORDER}`, 'penalty');
    const groups = new Map<string, TimeTerm[]>();
    for (const term of terms) cached(groups, `${term.order} ${term.rate.key} ${term.until?.key}`, () => []).push(term);
    return [...groups.values()].map((group) => ({ ...group[0], rest: sum(...group.map(({ rest }) => rest)) }));
  };
  const multiplied = (parts: TimeTerm[][]): TimeTerm[] =>
    parts.reduce((all, next) => collect(all.flatMap((a) => next.map((b) => times(a, b)))));
  const visit = (expr: Expr): TimeTerm[] => {
    if (!mentions(expr, 'time')) return [plain(expr)];
    const [a, b] = argumentsOf(expr);
    if (expr.kind === 'symbol') return [{ ...plain(ONE), order: 1 }];
    if (expr.kind === 'sum') return collect(expr.args.flatMap(visit));
    if (expr.kind === 'product') return multiplied(expr.args.map(visit));
    const count = expr.kind === 'power' && b.kind === 'number' && b.value.d === 1n ? Number(b.value.n) : 0;
    if (count > 0) return multiplied(new Array<TimeTerm[]>(Math.min(count, MOST_ORDER + 1)).fill(visit(a)));
    const isTest = ['<', '<=', '>', '>='].some((name) => expr.kind === 'call' && expr.name === name);
    const inner = isTest
      ? marginOf(expr).margin
      : isCall(expr, 'exp')
        ? toScalar(a)
        : expr.kind === 'power' && !mentions(a, 'time')
          ? toScalar(product(call('log', a), b))
          : undefined;
    const line = inner && asLinear(inner, ['time']);
    if (
      !line ||
      dependsOn(line.slopes[0], ...PENALTY_VARIABLES) ||
      (isTest && dependsOn(line.offset, ...PENALTY_VARIABLES))
    )
      throw refusal();
    if (!isTest) return [{ ...plain(exp(toExpr(line.offset))), rate: line.slopes[0].neg() }];
    const until = line.offset.div(line.slopes[0]).neg();
    if (signOf(until) !== 1) throw refusal();
    return signOf(line.slopes[0]) === -1 ? [{ ...plain(ONE), until }] : [plain(ONE), { ...plain(number(-1)), until }];
  };
  return visit(penalty);
}
