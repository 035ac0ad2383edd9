// The joint law of the maximum, the surplus just before and the deficit at a drawdown (Wang, Chen and Li, Theorem 3.1).
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  call,
  difference,
  exp,
  type Expr,
  mentions,
  negative,
  ONE,
  product,
  quotient,
  replaceSymbol,
  sum,
  symbol,
  ZERO,
} from '../../algebra/expr/expr.js';
import { bound, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { definiteIntegral } from '../../inversion/integral.js';
import { inverseOf } from '../../inversion/inverse.js';
import { numericFunction, NON_SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { type Process, requireSeparateParts } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { type Answer } from '../../solution/answer.js';
import { Penalty } from '../penalty/penalty.js';
import { scaleEquation } from '../scale-function.js';
import { functionName, slopeOfW, SOURCES, W } from '../text/notation.js';
import { tailShown } from '../wiener-hopf/dickson-hipp.js';
import { type ExcursionRates, ratesAroundPeak } from './excursion-rates.js';
import { DrawdownLevel } from './level.js';
import { against, belowBarrier, inFalls, initialScale, type Occupation } from './occupation.js';
import { creepingAtStop } from './penalty-at-drawdown.js';
import { climbChance } from './upward-passage.js';

export interface StopLaw {
  readonly process: Process;
  readonly level: DrawdownLevel;
  readonly discount: Scalar;
  readonly excursionDiscount: Scalar;
  readonly floor?: Expr;
  readonly context: Context;
}

/** Names for the variables of integration, which no user's symbol can have. */
const [M, V] = ['m_', 'v_'].map(symbol);

class JointLaw {
  readonly climbing: ExcursionRates;
  private readonly falling: ExcursionRates;

  constructor(
    private readonly law: StopLaw,
    private readonly start: Scalar,
    private readonly variables: readonly string[],
  ) {
    ({ climbing: this.climbing, falling: this.falling } = ratesAroundPeak(law.process, law, law.context));
  }

  /** The rate of the claims that take the surplus from v to the deficit z, or to any deficit. */
  private claims(v: Expr, z: Expr | undefined): Expr {
    const { ladder, context } = this.falling;
    return apply(inverseOf(ladder.dicksonHipp(z ? [] : [Scalar.zero]), context), sum(v, z ?? ZERO));
  }

  /** The density of the surplus, the deficit or both, from an occupation. */
  private within(occupation: Occupation, v: Expr | undefined, z: Expr | undefined, variables: readonly string[]): Expr {
    const { density, bottom, top } = occupation;
    if (v) return product(call('>=', v, bottom), call('<', v, top), density(v), this.claims(v, z));
    const { process } = this.law;
    const given = variables.map((name) => call('>=', symbol(name), ZERO));
    const spread = against(occupation, (height) => this.claims(height, z), variables, this.falling, given);
    if (!z || !process.symbolFree || process.mostAtoms === 0) return spread;
    const at = lazy(() =>
      asFunction(product(call('>', V, bottom), call('<', V, top), density(V)), ['v_', ...variables]),
    );
    const fromAtoms = (deficit: number, ...point: number[]): Approx =>
      process.jumps
        .parts()
        .reduce(
          (all, { atoms, weight }) =>
            (atoms?.at ?? new Float64Array()).reduce(
              (rest, x, j) => rest.add(at()(x - deficit, ...point).scale(weight * (atoms?.mass[j] ?? 0))),
              all,
            ),
          Approx.zero,
        );
    return sum(
      spread,
      apply(
        numericFunction(() => NON_SMOOTH_TOLERANCE, fromAtoms),
        z,
        ...variables.map(symbol),
      ),
    );
  }

  /** The discounted chance of the held maximum m, per unit of it. */
  private reaching(m: Expr): Expr {
    const { level, floor, context } = this.law;
    const raised = floor ? new DrawdownLevel('drawdown', sum(level.formula, floor), context.conditions) : level;
    return product(climbChance(this.climbing, raised, this.held, m), level.pace(this.start, m));
  }

  private get held(): Expr {
    const { level } = this.law;
    return level.field === 'barrier' ? call('min', toExpr(this.start), level.formula) : toExpr(this.start);
  }

  private fallsAt(m: Expr): Occupation {
    const { level, floor } = this.law;
    return inFalls(this.falling, level.depthAt(m), floor && replaceSymbol(floor, 'maximum', m));
  }

  /** The rate of all stops at the maximum m, by a claim or by creeping. */
  private stopRate(m: Expr, variables: readonly string[]): Expr {
    if (this.law.floor) return this.within(this.fallsAt(m), undefined, undefined, variables);
    return this.falling.stopRate({ penalty: Penalty.one, creep: Scalar.one })(this.law.level.depthAt(m));
  }

  /** What is observed at a depth that no longer changes: the falls there, over the rate at which the climb ends. */
  private atLastDepth(m: Expr, v: Expr | undefined, z: Expr | undefined): Expr {
    const falls = this.fallsAt(m);
    const rate = v || z ? this.within(falls, v, z, this.variables) : this.stopRate(m, []);
    return quotient(rate, this.climbing.hazard(difference(falls.top, falls.bottom)));
  }

  density({ maximum: m, surplus: v, deficit: z }: Partial<Record<string, Expr>>): Expr {
    const { level, floor, context } = this.law;
    const { variables, climbing } = this;
    const barrier = level.field === 'barrier' ? level.formula : undefined;
    const at = (top: Expr, names: readonly string[]): Expr =>
      product(this.reaching(top), v || z ? this.within(this.fallsAt(top), v, z, names) : this.stopRate(top, names));
    if (m) return product(barrier ? call('<', m, barrier) : ONE, at(m, variables));
    if (level.fixedDepth && !mentions(floor ?? ZERO, 'maximum')) return this.atLastDepth(this.held, v, z);
    if (barrier && this.falling === climbing)
      return this.within(belowBarrier(climbing, this.held, barrier), v, z, variables);
    const range = { name: 'm_', from: this.held, to: barrier, variables, scale: () => climbing.size };
    const spread = definiteIntegral(at(M, [...variables, 'm_']), range, context);
    const last = barrier ? product(this.reaching(barrier), this.atLastDepth(barrier, v, z)) : ZERO;
    return sum(spread, last, v ? this.fromThePeak(v, z) : ZERO);
  }

  /** A claim at the peak itself finds the surplus at the depth, which spreads with the maximum. */
  private fromThePeak(v: Expr, z: Expr | undefined): Expr {
    const { process, level } = this.law;
    if (!process.boundedVariation) return ZERO;
    const line = level.field === 'drawdown' ? level.growth(ZERO) : { slope: Scalar.one, depth: ZERO };
    if (!line) throw unsupported('at a curved level, the surplus has a density only together with the maximum', 'of');
    const m = quotient(difference(v, line.depth), toExpr(line.slope));
    const isReached = [call('>', m, this.held), ...(level.field === 'barrier' ? [call('<', m, level.formula)] : [])];
    return product(
      ...isReached,
      this.reaching(m),
      initialScale(process),
      this.claims(v, z),
      toExpr(Scalar.one.div(line.slope)),
    );
  }

  /** The point masses of one variable by itself. */
  atoms(name: string): { at: Expr[]; mass: Expr }[] {
    const { process, level, floor, discount, excursionDiscount, context } = this.law;
    const top = level.field === 'barrier' ? level.formula : level.fixedDepth && toExpr(level.fixedDepth);
    const chance = top && level.field === 'barrier' ? this.reaching(top) : ONE;
    if (name === 'maximum')
      return top && level.field === 'barrier'
        ? [{ at: [top], mass: product(chance, this.atLastDepth(top, undefined, undefined)) }]
        : [];
    if (process.creeps && !floor)
      return [
        {
          at: [ZERO],
          mass: replaceSymbol(
            creepingAtStop(process, level, discount, excursionDiscount, context),
            'u',
            toExpr(this.start),
          ),
        },
      ];
    if (name !== 'surplus' || !top || !process.boundedVariation) return [];
    const room = difference(top, replaceSymbol(floor ?? ZERO, 'maximum', this.held));
    return [
      {
        at: [top],
        mass: quotient(product(chance, initialScale(process), this.claims(top, undefined)), this.climbing.hazard(room)),
      },
    ];
  }
}

/** The discounted density of any of the maximum, the surplus and the deficit at the stop. The last two count from the level. */
export function densityAtStop(law: StopLaw, names: readonly string[], start: Scalar): Answer {
  const { process, level, floor, discount, context } = law;
  if (floor && level.field !== 'drawdown')
    throw unsupported('a density takes it only with a drawdown or at plain ruin', 'floor');
  if (names.join() !== 'maximum' || floor) requireSeparateParts(process, 'this density');
  const variables = names.length > 1 ? names : ['x'];
  const point = variables.map(symbol);
  const joint = new JointLaw(law, start, variables);
  const u = toExpr(start);
  const atOnce = toScalar(level.depthAt(u)).isZero() && process.fallsAtOnce;
  if (names.length > 1)
    context.conditions.note(
      'Stops by creeping, by a claim at the peak itself or at a barrier lie on lines; their mass has no joint density.',
    );
  const [m, v, z, y] = ['m', 'v', 'z', 'y'].map(bound);
  const roomAt = (top: Expr): Expr => difference(level.depthAt(top), replaceSymbol(floor ?? ZERO, 'maximum', top));
  const [a, b] = [level.depthAt(m), roomAt(m)];
  const hazard = (room: Expr): Expr => quotient(slopeOfW(room), W(room));
  const climb = exp(
    negative(integralOver(y, u, m, product(hazard(roomAt(y)), level.linear ? level.pace(start, y) : ONE))),
  );
  const falls = difference(slopeOfW(difference(a, v)), product(hazard(b), W(difference(a, v))));
  const identity = equation(
    functionName('f', 'f')(m, v, z),
    product(level.linear ? level.pace(start, m) : ONE, climb, falls, tailShown([], sum(v, z))),
  );
  const sentence = [
    `By Theorem 3.1 of ${SOURCES.drawdown}, the maximum `,
    m,
    ', the surplus just before ',
    v,
    ' and the deficit ',
    z,
    ' have this discounted density: the chance of the climb, times the rate of the falls that end in the stop. A claim at the peak and creeping add their masses, and what is not asked for is integrated out.',
  ];
  return {
    label: functionName('f', 'f')(...point),
    variables,
    formula: atOnce ? ZERO : joint.density(Object.fromEntries(names.map((name, k) => [name, point[k]]))),
    outside: names.map((name, index) => ({
      side: '<',
      limit:
        name === 'maximum' && level.field !== 'barrier' ? u : name === 'maximum' ? call('min', u, level.formula) : ZERO,
      value: ZERO,
      index,
    })),
    atoms: atOnce
      ? [{ at: names.map((name) => (name === 'maximum' ? u : ZERO)), mass: ONE }]
      : names.length === 1
        ? joint.atoms(names[0])
        : [],
    shown: () => [identity, scaleEquation(discount), process.exponentEquation()],
    steps: () => [...joint.climbing.steps(), step(sentence, identity)],
  };
}
