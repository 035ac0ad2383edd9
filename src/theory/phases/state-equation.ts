// With rational claims, the equation of a chain of phases is a linear system y' = M y.

import type { Monomial } from '../../algebra/evaluate/exp-monomials.js';
import type { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import { exactMatrix } from '../../algebra/scalar/matrices.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Move, PhaseModel } from '../../models/regimes/phase-model.js';
import { type Matrix, range } from '../../numeric/matrix.js';
import type { DividendFlow } from '../rules/pair.js';

/** A function x ↦ out × e^{rates × x} × into. */
export interface Realisation {
  readonly rates: Matrix<Scalar>;
  readonly into: Matrix<Scalar>;
  readonly out: readonly Scalar[];
}

/** The companion form of a density's transform. Its entries need no roots. */
export function realisationOf(density: ExpPoly): Realisation {
  const { numerator, denominator } = density.transform();
  const [states, lead] = [range(denominator.degree), denominator.leading];
  const isLast = (i: number): boolean => i === states.length - 1;
  return {
    rates: exactMatrix(
      states.map((i) =>
        states.map((j) =>
          isLast(i) ? denominator.coefficient(j).div(lead).neg() : j === i + 1 ? Scalar.one : Scalar.zero,
        ),
      ),
    ),
    into: exactMatrix(states.map((i) => [isLast(i) ? Scalar.one : Scalar.zero])),
    out: states.map((j) => numerator.coefficient(j).div(lead)),
  };
}

/** ∫ z^power e^{rate × z} e^{rates × z} dz × into. */
export function weightedState({ rates, into }: Realisation, power: number, rate: Scalar): Matrix<Scalar> {
  const shifted = rates.map((entry, i, j) => (i === j ? entry.add(rate) : entry).neg());
  return range(power).reduce((state, k) => shifted.solve(state).scale(Scalar.fromNumber(k + 1)), shifted.solve(into));
}

/** The states of one kind of claim, or of one term of the forcing: x^power e^{rate × x} times those of a claim. */
interface Block {
  readonly move: Move;
  readonly law: Realisation;
  readonly first: number;
  readonly term?: Monomial;
}

/**
 * The state holds, in this order: the value in each phase, the slope in each Brownian one, and the `given` states, which the
 * past fixes at zero. Those are the convolutions with the claims, the terms of a penalty on the surplus, and a constant for dividends.
 */
export class States {
  readonly claims: Block[] = [];
  readonly given: number[];
  private readonly forced: Block[] = [];
  private readonly slopes: (number | undefined)[];
  private readonly constant?: number;
  readonly count: number;

  /** `terms` are those of the penalty. */
  constructor(
    readonly model: PhaseModel,
    private readonly terms: readonly Monomial[],
    private readonly dividends?: DividendFlow,
  ) {
    let count = model.phases.length;
    this.slopes = model.phases.map(({ diffusion }) => (diffusion.isZero() ? undefined : count++));
    const firstGiven = count;
    for (const move of model.moves.filter(({ claim }) => claim)) {
      const law = realisationOf(move.claim?.expPoly as ExpPoly);
      this.claims.push({ move, law, first: count });
      count += law.out.length;
      for (const term of terms.filter(isOnSurplus)) {
        this.forced.push({ move, law, first: count, term });
        count += (term.powers[1] + 1) * law.out.length;
      }
    }
    if (dividends) this.constant = count++;
    [this.count, this.given] = [count, range(count).slice(firstGiven)];
  }

  /** E y' = A y in a layer with these premiums, as the diagonal of E and the rows of A. */
  pencil(premiums: readonly Scalar[], discount: Scalar, isPaid: boolean): { lead: Scalar[]; rows: Scalar[][] } {
    const { model, count, slopes, constant, dividends } = this;
    const [lead, rows] = [
      range(count).map(() => Scalar.one),
      range(count).map(() => range(count).map(() => Scalar.zero)),
    ];
    const add = (i: number, j: number, value: Scalar): void => void (rows[i][j] = rows[i][j].add(value));
    model.phases.forEach(({ diffusion, hasClock }, i) => {
      const row = slopes[i] ?? i;
      lead[row] = row === i ? premiums[i] : diffusion;
      if (row !== i) [rows[i][row], rows[row][row]] = [Scalar.one, premiums[i].neg()];
      if (hasClock) add(row, i, discount);
      if (hasClock && isPaid && dividends && constant !== undefined) add(row, constant, dividends.rate.neg());
      for (const { rates, to, claim } of model.moves.filter((move) => !move.rates[i].isZero())) {
        add(row, i, rates[i]);
        if (!claim) to.forEach((chance, j) => add(row, j, rates[i].mul(chance).neg()));
      }
    });
    for (const { move, law, first, term } of [...this.claims, ...this.forced]) {
      const [size, power] = [law.out.length, term?.powers[1] ?? 0];
      for (const n of range(power + 1))
        for (const a of range(size)) {
          const row = first + n * size + a;
          law.rates.rows[a].forEach((entry, b) =>
            add(row, first + n * size + b, a === b && term ? entry.add(term.rates[1]) : entry),
          );
          if (n > 0) add(row, row - size, Scalar.fromNumber(n));
          if (!term) move.to.forEach((chance, j) => add(row, j, chance.mul(law.into.at(a, 0))));
          if (n === power) move.rates.forEach((rate, i) => add(slopes[i] ?? i, row, rate.mul(law.out[a]).neg()));
        }
    }
    return { lead, rows };
  }

  /** The given states at zero, for the penalty and the dividends. */
  atZero(): Map<number, Scalar> {
    const values = new Map<number, Scalar>(this.constant === undefined ? [] : [[this.constant, Scalar.one]]);
    for (const { law, first, term } of [...this.claims, ...this.forced])
      for (const { coefficient, powers, rates } of term ? [term] : this.terms.filter((other) => !isOnSurplus(other)))
        weightedState(law, powers[0], rates[0]).rows.forEach(([entry], a) =>
          values.set(first + a, coefficient.mul(entry).add(values.get(first + a) ?? Scalar.zero)),
        );
    return values;
  }
}

const isOnSurplus = ({ powers, rates }: Monomial): boolean => powers[1] > 0 || !rates[1].isZero();

/** y' = M y on the states that have a derivative. `whole` gives all states from those. */
export interface System {
  readonly M: Matrix<Scalar>;
  readonly whole: Matrix<Scalar>;
  readonly moving: readonly number[];
}

/** In a phase with neither a premium nor a sigma the equation holds no derivative, and gives the value there from the other states. */
export function systemOf({ lead, rows }: ReturnType<States['pencil']>): System {
  const [A, all] = [exactMatrix(rows), range(rows.length)];
  const [moving, still] = [all.filter((k) => !lead[k].isZero()), all.filter((k) => lead[k].isZero())];
  const following = A.pick(still, still).solve(A.pick(still, moving)).neg();
  const whole = exactMatrix(
    all.map((k) =>
      still.includes(k) ? following.rows[still.indexOf(k)] : moving.map((j) => (j === k ? Scalar.one : Scalar.zero)),
    ),
  );
  return {
    M: A.pick(moving)
      .mul(whole)
      .map((entry, i) => entry.div(lead[moving[i]])),
    whole,
    moving,
  };
}
