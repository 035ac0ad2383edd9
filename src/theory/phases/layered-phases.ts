// A chain of phases with rational claims and premiums that are constant in layers, as its exact systems and their roots.

import { holds } from '../../algebra/assumptions.js';
import { signOf } from '../../algebra/evaluate/evaluator.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import type { PhaseModel } from '../../models/regimes/phase-model.js';
import { SurplusPremium, type Layer } from '../../models/surplus-premium.js';
import { range } from '../../numeric/matrix.js';
import { type Question, barrierOf, hasValues } from '../rules/question.js';
import { type PhaseRoots, phaseRoots } from './phase-roots.js';
import { type System, States, systemOf } from './state-equation.js';

/** Beyond so many states the exact polynomial takes longer than a march: about a second, and with symbols far more. */
const MOST_STATES = { numbers: 50, symbols: 6 };

export interface PhaseLayer {
  readonly from: Scalar;
  /** Where its growing terms are 1, so that none overflows: its end, or else the top. */
  readonly anchor: Scalar;
  readonly system: System;
  readonly roots: PhaseRoots;
}

export interface LayeredPhases {
  readonly states: States;
  readonly layers: readonly PhaseLayer[];
  /** For each phase: whether the surplus can creep down to zero in it. */
  readonly creeps: readonly boolean[];
  readonly rising: readonly number[];
  /** The system below zero, in which a grace period adds its rate to the discount. */
  readonly below?: Omit<PhaseLayer, 'from' | 'anchor'>;
}

/** The roots of a system, of which so many lie on the left. */
export type RootsOf = (system: System, onLeft: number) => PhaseRoots | undefined;

/** Undefined unless the question has a closed form of this kind. */
export function layeredPhases(
  question: Question,
  model: PhaseModel,
  rootsOfSystem: RootsOf = (system, onLeft) => phaseRoots(system, onLeft, question.context.conditions),
): LayeredPhases | undefined {
  const { process, penalty, dividends, discount, grace, context } = question;
  const [terms, top, { conditions }] = [
    grace ? [] : penalty.monomials(),
    question.target ?? barrierOf(question),
    context,
  ];
  if (!terms || model.moves.some(({ claim }) => claim && !claim.expPoly)) return undefined;
  const states = new States(model, terms, dividends);
  if (states.count > MOST_STATES[hasValues(question) ? 'numbers' : 'symbols']) return undefined;
  const own = model.phases.map(({ premium }) => SurplusPremium.of(process).withFormula(premium).layers(conditions));
  if (!own.every((layers) => layers !== undefined)) return undefined;
  const isBelow = (a: Scalar, b: Scalar): boolean => !a.equals(b) && holds(conditions, b.sub(a), '>');
  // A barrier just on an edge would need the premium of the typed formula there.
  if (top && own.flat().some(({ from }) => !from.isZero() && from.equals(top))) return undefined;
  const edges = [...new Map(own.flat().map(({ from }) => [from.key, from])).values()]
    .filter((edge) => edge.isZero() || !top || isBelow(edge, top))
    .sort((a, b) => signOf(a.sub(b)) ?? 0);
  const premiumsFrom = (edge: Scalar): Scalar[] =>
    own.map(
      (layers) =>
        (
          layers.findLast(
            ({ from }) =>
              edges.findIndex((other) => other.equals(from)) <= edges.indexOf(edge) &&
              edges.some((other) => other.equals(from)),
          ) as Layer
        ).premium,
    );
  const signsOf = (premiums: Scalar[]): number[] =>
    premiums.map((premium, i) =>
      !model.phases[i].diffusion.isZero() ? 2 : (signOf(premium) ?? Number(holds(conditions, premium, '>'))),
    );
  const signs = signsOf(premiumsFrom(edges[0]));
  if (edges.some((edge) => signsOf(premiumsFrom(edge)).join() !== signs.join()) || (dividends && signs.includes(0)))
    return undefined;
  const creeps = signs.map((sign) => sign === 2 || sign === -1);
  const onLeft = states.given.length + creeps.filter(Boolean).length;
  const solved = (edge: Scalar, rate: Scalar): Omit<PhaseLayer, 'from' | 'anchor'> | undefined => {
    const isPaid = dividends && edges.findIndex((other) => other.equals(dividends.threshold)) <= edges.indexOf(edge);
    const system = systemOf(states.pencil(premiumsFrom(edge), rate, Boolean(isPaid)));
    const roots = rootsOfSystem(system, onLeft);
    return roots && { system, roots };
  };
  const layers = edges.map((from, k) => {
    const found = solved(from, discount);
    return found && { ...found, from, anchor: edges[k + 1] ?? top ?? from };
  });
  const below = grace && solved(edges[0], discount.add(grace.size));
  if (!layers.every((layer) => layer !== undefined) || (grace && !below)) return undefined;
  return { states, layers, creeps, rising: range(signs.length).filter((i) => signs[i] > 0), below };
}
