// The direct approach of Albrecher, Gerber and Yang: a Cauchy system for the coefficients.
import type { Conditions } from '../../algebra/assumptions.js';
import {
  Constant,
  difference,
  exp,
  type Expr,
  named,
  negative,
  notation,
  number,
  ONE,
  type Phrase,
  power,
  product,
  quotient,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { sizeOf } from '../../algebra/expr/size.js';
import { solveCauchy } from '../../algebra/fractions/cauchy.js';
import { type Factored, partialFractions, reflect } from '../../algebra/fractions/partial-fractions.js';
import type { PoleSum } from '../../algebra/fractions/pole-sum.js';
import { simplified } from '../../algebra/normal/normal-form.js';
import { bound, INFINITY, integralOver, productOver, sumOverIndex } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { constantsIn } from '../../algebra/print/constant-names.js';
import { type Step, step } from '../../algebra/print/step.js';
import { exponential } from '../../algebra/scalar/functions.js';
import { type Domain, Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unexpanded } from '../../algebra/scalar/unexpanded.js';
import type { Context } from '../../inversion/context.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import type { RationalTransform } from '../../inversion/exact/rational-transform.js';
import { MOST_SHOWN, writeIfShort } from '../../inversion/exact/steps.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import { type Element, factorial } from '../../numeric/field.js';
import { functionName, SOURCES, U } from '../text/notation.js';
import type { LundbergRoots } from '../wiener-hopf/rational-roots.js';
import { type DeficitIntegrals, deficitIntegrals, type Node } from './deficit-integrals.js';
import type { Payment, Penalty } from './penalty.js';

/** With more phases than this, or a longer right side, the system is shown by its general equation. */
const MOST_ROWS = 4;
const LONGEST_ROW = 60;

/** The rates β_i of the claims, with their orders. */
const claimNodes = ({ jumps }: Process): Node[] =>
  (jumps.expPoly?.poles ?? []).map(({ at, coefficients }) => ({ at: at.neg(), order: coefficients.length }));

/** Q(r) = Σ C_k/(r − R_k) = −φ̂(−r), from its poles and its values at the claims' rates. */
const qFunction =
  (nodes: readonly Node[], { left }: LundbergRoots, integrals: DeficitIntegrals, creep?: Scalar): RationalTransform =>
  (domain) =>
    solveCauchy(
      domain,
      left.map(({ at, power: count }) => ({ at: at.neg(), power: count })),
      nodes.map(({ at }, k) => ({ at, taylor: integrals(domain, k) })),
      creep && domain.of(creep),
    );

/** The coefficients of the terms e^{root·u}, for simple roots on the left in any domain: at a complex discount, or moving with it. */
export function cauchyCoefficients(
  process: Process,
  { penalty, creep }: Payment,
  conditions: Conditions,
): <T extends Element<T>>(domain: Domain<T>, roots: readonly T[]) => T[] {
  const nodes = claimNodes(process);
  const integrals = deficitIntegrals(penalty, process.jumps, nodes, conditions);
  const places = Array.from({ length: process.phases + Number(process.creeps) }, () =>
    Scalar.fromConstant(Constant.placeholder('R')),
  );
  const indices = new Map(places.map(({ key }, k) => [key, k]));
  const left = places.map((at) => ({ at: at.neg(), power: 1 }));
  const q = qFunction(nodes, { left, right: [] }, integrals, process.creeps ? creep : undefined);
  return (domain, roots) => {
    const of = (value: Scalar): (typeof roots)[number] =>
      indices.has(value.key) ? roots[indices.get(value.key) ?? 0].neg() : domain.of(value);
    const own = { zero: domain.zero, one: domain.one, integer: (n: number) => domain.integer(n), of };
    const poles = new Map(partialFractions(own, q(own)).map(({ at, coefficients }) => [at.key, coefficients[0]]));
    return places.map(({ key }) => poles.get(key) ?? domain.zero);
  };
}

/**
 * The Gerber–Shiu function of a rational model for a penalty on the deficit, by the direct approach of Albrecher,
 * Gerber and Yang. Gains and waits enter only through the roots.
 */
export function byCauchySystem(
  process: Process,
  exactRoots: LundbergRoots,
  penalty: Penalty,
  creep: Scalar,
  context: Context,
): { curve: ClosedForm; steps: () => Step[] } {
  const nodes = claimNodes(process);
  const integrals = deficitIntegrals(penalty, process.jumps, nodes, context.conditions);
  const total = process.creeps ? creep : undefined;
  const q = qFunction(nodes, exactRoots, integrals, total);
  const { phases } = process;

  const symbolFree = allSymbolFree(creep, penalty, ...[...nodes, ...exactRoots.left].map(({ at }) => at));
  const paid = penalty.constant;
  const isUniform = paid && (!total || total.equals(paid));
  const [beta, j, z] = [named(Constant.placeholder('beta', 'i')), bound('j'), bound('z')];
  const over = (term: Expr): Expr => sumOverIndex('k', term);
  /** The system, for the general coefficient and root. Its right sides are listed if they are few. */
  const system = (C: Expr, R: Expr): Expr[] => {
    const row = (node: Expr, order: Expr): Expr => over(product(C, power(difference(node, R), negative(order))));
    const rows =
      phases > MOST_ROWS
        ? []
        : nodes.flatMap(({ at }, k) =>
            integrals(unexpanded, k).map((value, n) =>
              equation(row(toExpr(at), number(n + 1)), simplified((n % 2 ? value.neg() : value).toExpr())),
            ),
          );
    const w = penalty.at({ deficit: z }) ?? functionName('w', 'w')(z);
    const weight = product(quotient(power(z, j), notation('#1!', '#1!', j)), exp(negative(product(beta, z))));
    const general = equation(row(beta, sum(j, ONE)), integralOver(z, ZERO, INFINITY, product(w, weight)));
    return [
      ...(phases > MOST_ROWS || rows.some((shown) => sizeOf(shown) > LONGEST_ROW) ? [general] : rows),
      ...(total ? [equation(over(C), toExpr(total))] : []),
    ];
  };
  const rates = [beta, ' are the rates of the claims, each as often as it has phases'];
  const rule = (C: Expr, pole: Expr): Phrase[][] => {
    const R = negative(pole);
    if (!isUniform)
      return [
        [
          C,
          ' is the residue at ',
          R,
          ' of ',
          equation(
            functionName('Q', 'Q')(bound('r')),
            writeIfShort(q, bound('r'), 300) ?? over(quotient(C, difference(bound('r'), R))),
          ),
        ],
      ];
    const other = named(
      Constant.placeholder(
        R.kind === 'constant' ? R.constant.spec.stem : 'R',
        'j',
        R.kind === 'constant' ? R.constant.spec.group : undefined,
      ),
    );
    const atRates =
      phases > MOST_ROWS
        ? productOver('i', difference(ONE, quotient(R, beta)))
        : product(...nodes.map(({ at, order }) => power(difference(ONE, quotient(R, toExpr(at))), order)));
    const solved = equation(
      C,
      product(toExpr(paid), atRates, productOver('j', quotient(other, difference(other, R)), 'k')),
    );
    return [[solved], ...(phases > MOST_ROWS ? [rates] : [])];
  };
  const curve = new ClosedForm((domain) => reflect(q(domain)), symbolFree, rule);
  const steps = (): Step[] => {
    const { general } = curve.writtenForm();
    const [C, R] = general
      ? [general.coefficient, negative(general.pole)]
      : ['C', 'R'].map((stem) =>
          named(
            Constant.placeholder(
              stem,
              'k',
              exactRoots.left[0]?.at.indeterminates.flatMap(({ expr }) => constantsIn(expr))[0]?.spec.group,
            ),
          ),
        );
    const r = bound('r');
    const Q = functionName('Q', 'Q')(r);
    const written = phases <= MOST_SHOWN ? writeIfShort(q, r, 300) : undefined;
    return [
      step(
        [
          `By the direct approach of ${SOURCES.direct}, the function is a sum of terms `,
          product(C, exp(negative(product(R, U)))),
          ', one for each root on the left. Their coefficients solve a Cauchy system, with one equation for each phase of the claims',
          total ? ' and one for creeping.' : '.',
        ],
        ...system(C, R),
      ),
      step(
        [
          'The system fixes the rational function ',
          Q,
          ' by its poles and its values at the rates of the claims. Its residues are the coefficients.',
        ],
        equation(
          Q,
          written ? equation(over(quotient(C, difference(r, R))), written) : over(quotient(C, difference(r, R))),
        ),
      ),
    ];
  };
  return { curve, steps };
}

/**
 * The density of the deficit, from the surplus u. It is the penalty function of a point mass at z, whose integrals are
 * e^{−rz}: each of their Taylor coefficients (−z)^j/j! e^{−βz} has its own solution of the system.
 */
export function deficitDensityBySystem(process: Process, roots: LundbergRoots, u: Scalar): ClosedForm {
  const nodes = claimNodes(process);
  const build = <T extends Element<T>>(domain: Domain<T>): Factored<T> => {
    const valueAtStart = (poles: PoleSum<T>): T =>
      poles
        .flatMap(({ at, coefficients }) =>
          coefficients.map((c, n) => c.mul(domain.of(exponential(at.mul(u)).mul(u.pow(n)).div(factorial(scalars, n))))),
        )
        .reduce((all, term) => all.add(term), domain.zero);
    const poles = nodes.map(({ at, order }, i) => ({
      at: at.neg(),
      coefficients: Array.from({ length: order }, (_, j) => {
        const unit: DeficitIntegrals = (field, k) =>
          Array.from({ length: nodes[k].order }, (_, n) => field.integer(k === i && n === j ? (-1) ** j : 0));
        return valueAtStart(partialFractions(domain, reflect(qFunction(nodes, roots, unit)(domain))));
      }),
    }));
    return { factors: roots.left.map(({ at }) => ({ at, power: 0 })), polynomial: [], poles };
  };
  return new ClosedForm(build, process.symbolFree && allSymbolFree(u, ...roots.left.map(({ at }) => at)));
}
