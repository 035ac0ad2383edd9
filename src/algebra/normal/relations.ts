// Vieta's relations between roots and parameters, solved in several ways.
import { attempt } from '../../errors.js';
import { apartFromBudget } from '../budget.js';
import type { Constant } from '../expr/expr.js';
import { Poly } from '../polynomial/poly.js';
import type { RootSet } from '../polynomial/roots.js';
import { factorize } from '../scalar/multivariate-factors.js';
import type { Indeterminate, MultiPoly } from '../scalar/multivariate.js';
import { Scalar } from '../scalar/scalar.js';
import { substituteIn, termCount } from '../scalar/substitute.js';
import type { Samples } from './samples.js';

/** A choice of free variables. */
export interface Coordinates {
  /** A number in the free variables alone. */
  readonly of: (value: Scalar) => Scalar;
  /** Quotients that equal 1, by which a product of factors can be turned back into a parameter. */
  readonly ones: readonly Scalar[];
}

export const AS_THEY_STAND: Coordinates = { of: (value) => value, ones: [] };

/** Above this degree the relations are longer than anything that they could shorten. */
const HIGHEST_DEGREE = 3;
const MOST_CHOICES = 5;
const WORK_PER_CHOICE = 60_000;

interface Elimination {
  readonly indeterminate: Indeterminate;
  /** 2 for σ, which stands only as its square. */
  readonly step: number;
  readonly value: Scalar;
}

/** The coefficients of Π(s − root), less those of the polynomial. */
function vieta({ polynomial, members }: RootSet): Scalar[] {
  const roots = members.filter((member) => member !== undefined);
  if (roots.length < polynomial.degree || polynomial.degree > HIGHEST_DEGREE) return [];
  return [...roots.reduce((all, root) => all.mul(Poly.linear(root)), Poly.one).sub(polynomial.monic()).coefficients];
}

function solved(equation: MultiPoly, indeterminate: Indeterminate): Elimination | undefined {
  const [rest, ...higher] = equation.coefficientsIn(indeterminate);
  const isPure =
    higher.length === 1 || (higher.length === 2 && higher[0].isZero() && indeterminate.expr.kind === 'symbol');
  return isPure
    ? { indeterminate, step: higher.length, value: Scalar.ratio(rest, higher[higher.length - 1]).neg() }
    : undefined;
}

/** Each equation in turn is solved for a parameter if it can be, and otherwise for a root. `kept` stays free. */
function eliminate(relations: readonly Scalar[], kept: readonly string[], samples: Samples): Elimination[] {
  let done: Elimination[] = [];
  for (let open = relations; ;) {
    const equations = open.flatMap(({ numerator }) =>
      factorize(numerator, false)
        .map(({ base }) => base)
        .filter((base) => samples.vanishes(Scalar.ratio(base))),
    );
    const cost = ({ indeterminate, value }: Elimination): number =>
      termCount(value) +
      (indeterminate.expr.kind === 'symbol' ? 0 : 1000) +
      (kept.includes(indeterminate.key) ? 2000 : 0);
    const [best] = equations
      .flatMap((equation) =>
        equation.indeterminates.flatMap((one) => (one.square ? [] : (solved(equation, one) ?? []))),
      )
      .sort((a, b) => cost(a) - cost(b));
    if (!best) return done;
    const put = (value: Scalar): Scalar => substituteIn(value, best.indeterminate, best.value, best.step);
    done = [...done.map((earlier) => ({ ...earlier, value: put(earlier.value) })), best];
    open = equations.map((equation) => put(Scalar.ratio(equation))).filter((rest) => !rest.isZero());
  }
}

const coordinatesFrom = (eliminations: readonly Elimination[]): Coordinates => ({
  of: (number) =>
    eliminations.reduce((all, { indeterminate, value, step }) => substituteIn(all, indeterminate, value, step), number),
  ones: eliminations.flatMap(({ indeterminate, value, step }) =>
    value.isZero() ? [] : Scalar.fromIndeterminate(indeterminate).pow(step).div(value),
  ),
});

/** Choices of free variables for a formula that holds these constants. `inExponents` are symbols that stay in it anyway. */
export function coordinatesFor(
  constants: readonly Constant[],
  inExponents: readonly string[],
  samples: Samples,
): Coordinates[] {
  const sets = [
    ...new Set(
      constants.flatMap(({ spec }) => (spec.rootSet && 'polynomial' in spec.rootSet ? (spec.rootSet as RootSet) : [])),
    ),
  ];
  const relations = sets.flatMap(vieta).filter((relation) => !relation.isZero());
  if (relations.length === 0) return [];
  const choices = new Map<string, Elimination[]>();
  const waiting = [inExponents];
  for (const kept of waiting) {
    const choice =
      attempt(() => apartFromBudget(() => eliminate(relations, kept, samples), WORK_PER_CHOICE), 'limit') ?? [];
    const names = choice.map(({ indeterminate }) => indeterminate.key).sort();
    if (names.length === 0 || choices.has(names.join())) continue;
    choices.set(names.join(), choice);
    if (choices.size === MOST_CHOICES) break;
    waiting.push(
      ...names.filter((name) => !name.startsWith('#') && !kept.includes(name)).map((name) => [...kept, name]),
    );
  }
  // In their surds, sums that are symmetric in the roots are free of them.
  const surds = sets.flatMap(({ members, explicit }) =>
    members.flatMap((member, k): Elimination[] => {
      const [indeterminate] = member?.indeterminates ?? [];
      const sign = member?.bareIndeterminate ? Scalar.one : Scalar.one.neg();
      return indeterminate && explicit[k] ? [{ indeterminate, step: 1, value: explicit[k].mul(sign) }] : [];
    }),
  );
  // The product of all roots gives back the discount, whichever symbol was eliminated.
  const products = sets.flatMap(({ polynomial, members }) =>
    sets.length > 1 && vieta({ polynomial, members, explicit: [] }).length > 0 && !polynomial.coefficient(0).isZero()
      ? members
          .reduce<Scalar>((all, root) => all.mul(root?.neg() ?? Scalar.one), Scalar.one)
          .div(polynomial.monic().coefficient(0))
      : [],
  );
  return [...choices.values(), ...(surds.length > 0 ? [surds] : [])]
    .map(coordinatesFrom)
    .map(({ of, ones }) => ({ of, ones: [...ones, ...products] }));
}
