// A surplus process, and the named properties by which routes are chosen.
import { assume, type Conditions } from '../algebra/assumptions.js';
import { numberOf, signOf } from '../algebra/evaluate/evaluator.js';
import { type Expr, negative, notation, power, product, S, squareRoot, sum, ZERO } from '../algebra/expr/expr.js';
import { equation } from '../algebra/print/cases.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { unsupported } from '../errors.js';
import { lazy } from '../lazy.js';
import { bothJumps, type Jumps, NO_JUMPS } from './jumps.js';
import type { Distribution } from './laws/distribution.js';
import { kinksOf, typicalSize, zeroMass } from './laws/measure.js';

export const kappa = (s: Expr): Expr => notation('kappa(#1)', '\\kappa(#1)', s);

/** One item of the line in which a model is read back. */
export interface Fact {
  readonly name: string;
  readonly value: Scalar | string;
}

export interface ExponentTerms {
  readonly premium: Scalar;
  /** D = σ²/2. */
  readonly diffusion: Scalar;
  /** Absent for a typed exponent. */
  readonly sigma?: Scalar;
  /** With waits, their Poisson rate is one over the mean wait. */
  readonly claims: Jumps;
  /** Upward jumps, described as if they went down. */
  readonly gains?: Jumps;
  readonly perturbation?: Jumps;
  readonly interarrival?: Distribution;
  /** With counts, the total of the claims of a period. The `claims` then tell only its mean and the sizes within it. */
  readonly counts?: Distribution;
  readonly loading?: Scalar;
  /** κ(s) as it was typed. */
  readonly typed?: Expr;
  readonly facts?: () => Fact[];
  /** The part of the premium that depends on the surplus u, and the key that gave it. The other terms then make no exponent. */
  readonly varying?: { readonly formula: Expr; readonly field: string };
  /** With regimes, the other terms are only their means in the long run, and make no exponent either. */
  readonly regimes?: Regimes;
}

/** A Markov chain picks one of several processes. */
export interface Regimes {
  readonly processes: readonly Process[];
  readonly switching: readonly (readonly Scalar[])[];
  /** The claim that a switch brings, by the regime that is left and that which is entered. */
  readonly claims: readonly (readonly (Distribution | undefined)[])[];
  readonly start: readonly Scalar[];
  readonly isIrreducible: boolean;
}

/** A surplus process whose parameters have been checked. */
export class Process {
  readonly premium: Scalar;
  readonly diffusion: Scalar;
  /** All downward jumps. */
  readonly jumps: Jumps;
  readonly gains?: Jumps;
  readonly interarrival?: Distribution;
  /** κ'(0), the mean gain per unit of time; undefined if it is −∞. */
  readonly drift: Scalar | undefined;

  constructor(readonly terms: ExponentTerms) {
    ({
      premium: this.premium,
      diffusion: this.diffusion,

      gains: this.gains,
      interarrival: this.interarrival,
    } = terms);
    this.jumps = terms.perturbation ? bothJumps(terms.claims, terms.perturbation) : terms.claims;
    this.drift = this.jumps.mean && this.premium.add(this.gains?.mean ?? Scalar.zero).sub(this.jumps.mean);
  }

  /** The claims, with no premium and nothing else. */
  get claimsAlone(): Process {
    return new Process({ premium: Scalar.zero, diffusion: Scalar.zero, claims: this.terms.claims });
  }

  get hasMeanClaims(): boolean {
    return this.jumps.mean !== undefined;
  }

  /** κ(s). */
  exponent(): Expr {
    return (
      this.terms.typed ??
      sum(
        product(toExpr(this.premium), S),
        product(toExpr(this.diffusion), power(S, 2)),
        this.jumps.exponent(S),
        this.gains?.exponent(negative(S)) ?? ZERO,
      )
    );
  }

  /** κ(s) = …, always the same object, so that a text can see that it has been shown. */
  readonly exponentEquation = lazy(() => equation(kappa(S), this.exponent()));

  get isRational(): boolean {
    return [this.jumps, this.gains, this.interarrival].every((part) => !part || part.expPoly);
  }

  get hasRationalClaims(): boolean {
    return this.jumps.expPoly !== undefined;
  }

  /** Whether the waits and the gains are rational, so that Lundberg's equation has finitely many roots on the right. */
  get hasRationalAscent(): boolean {
    return [this.gains, this.interarrival].every((part) => !part || part.expPoly);
  }

  /** Whether it holds no symbol. */
  get symbolFree(): boolean {
    const { processes = [], switching = [], claims = [], start = [] } = this.terms.regimes ?? {};
    return [
      this.premium,
      this.diffusion,
      this.jumps,
      this.gains,
      this.interarrival,
      ...processes,
      ...switching.flat(),
      ...claims.flat(),
      ...start,
    ].every((part) => part?.symbolFree ?? true);
  }

  get sigma(): Expr {
    return this.terms.sigma ? toExpr(this.terms.sigma) : squareRoot(toExpr(this.diffusion.add(this.diffusion)));
  }

  /** Whether it is a Brownian motion with a drift, and nothing else. */
  get isBrownian(): boolean {
    return this.hasBrownianPart && !this.hasClaims && !this.gains;
  }

  get hasBrownianPart(): boolean {
    return !this.diffusion.isZero();
  }

  /** Whether the expenses take the surplus down between gains, as in the dual model. */
  get drains(): boolean {
    return !this.hasBrownianPart && !this.jumps.compensated && signOf(this.premium) === -1;
  }

  /** Whether ruin can come without a jump, with the surplus at exactly zero. */
  get creeps(): boolean {
    return this.terms.regimes?.processes.some(({ creeps }) => creeps) ?? (this.hasBrownianPart || this.drains);
  }

  /** The drift of the descending ladder heights, which is the weight of creeping. */
  get creepWeight(): Scalar {
    return this.drains ? this.premium.neg() : this.diffusion;
  }

  /** Whether a surplus of zero is ruined at once. */
  get fallsAtOnce(): boolean {
    return this.creeps || !this.boundedVariation;
  }

  /** Whether the paths are a drift and summable jumps. */
  get boundedVariation(): boolean {
    return !this.hasBrownianPart && !this.jumps.unboundedVariation;
  }

  /** Whether the claims come after waits, so that it is no Lévy process. */
  get isRenewal(): boolean {
    return this.interarrival !== undefined;
  }

  /** Whether the downward jumps are finitely many, each with a law. */
  get isCompoundPoisson(): boolean {
    return this.jumps.poisson !== undefined;
  }

  /** The model of Cramér and Lundberg: a premium and compound Poisson claims, and nothing else. */
  get isClassical(): boolean {
    return this.isCompoundPoisson && this.spectrallyNegative && !this.hasBrownianPart;
  }

  /** Whether the premium and the claims are known apart. A typed exponent that is not rational mixes them. */
  get hasSeparateParts(): boolean {
    return !this.terms.typed || this.isRational;
  }

  get hasPerturbation(): boolean {
    return this.terms.perturbation !== undefined;
  }

  get hasClaims(): boolean {
    return this.jumps !== NO_JUMPS;
  }

  get canFall(): boolean {
    return this.hasClaims || this.creeps;
  }

  /** The number of phases of the claims, which is infinite unless they are rational. */
  get phases(): number {
    return this.jumps.expPoly?.phases ?? Infinity;
  }

  /** Whether (κ(s) − δ)/(s − ρ) can be formed: the surplus rises by itself, or by exponential gains. */
  get hasLadderExponent(): boolean {
    return !this.isRenewal && (this.gains ? this.gains.expPoly?.phases === 1 : this.canRise);
  }

  /** Whether the law of the claims has atoms, jumps or kinks. This and the properties that follow, up to `atomPlaces`, need values for the symbols. */
  get hasKinks(): boolean {
    return this.jumps.parts().some(({ nonSmooth }) => nonSmooth);
  }

  /** Whether the claims have them, or the waits, or the gains. */
  get hasKinksInAnyLaw(): boolean {
    return [this.jumps, this.gains, this.interarrival].some((part) => part?.parts().some(({ nonSmooth }) => nonSmooth));
  }

  /** The most atoms in any part of the claims. */
  get mostAtoms(): number {
    return Math.max(0, ...this.jumps.parts().map(({ atoms }) => atoms?.at.length ?? 0));
  }

  get hasOnlyAtoms(): boolean {
    return this.jumps.parts().every(({ atoms }) => atoms);
  }

  /** The size of a typical claim. */
  get claimSize(): number {
    return typicalSize(this.jumps.parts());
  }

  /** The size of a typical claim, or of a gain if there are no claims; 0 without jumps. */
  get jumpSize(): number {
    const jumps = this.hasClaims ? this.jumps : this.gains;
    return jumps ? typicalSize(jumps.parts()) : 0;
  }

  /** The size of a jump, or the distance within which the Brownian part outweighs the premium. */
  get length(): number {
    const [premium, diffusion] = [this.premium, this.diffusion].map((value) => Math.abs(numberOf(value)));
    return Math.max(this.jumpSize, premium > 0 ? diffusion / premium : 0) || 1;
  }

  /** The number of claims above zero per unit of time. */
  get claimRate(): number {
    const { poisson } = this.jumps;
    return poisson ? numberOf(poisson.rate) * (1 - zeroMass(poisson.law.parts())) : this.hasClaims ? Infinity : 0;
  }

  /** Where the claims have atoms, or their density jumps or bends. */
  get kinks(): number[] {
    return this.jumps.parts().flatMap((part) => (part.nonSmooth ? kinksOf(part) : []));
  }

  /** Whether the claims have no moment generating function. */
  get hasHeavyTail(): boolean {
    return this.jumps.parts().some(({ decayRate }) => decayRate === 0);
  }

  /** Where the claims have atoms, as far as those are followed one by one. */
  get atomPlaces(): number[] {
    return this.jumps.parts().flatMap((part) => (part.atoms ? kinksOf(part) : []));
  }

  /** Whether the surplus can rise between gains. */
  get canRise(): boolean {
    return !(this.premium.isZero() || this.drains) || this.hasBrownianPart || this.jumps.compensated === true;
  }

  /** Whether the surplus only jumps down, at Poisson times, so that it has scale functions. */
  get spectrallyNegative(): boolean {
    return !this.gains && !this.interarrival && !this.terms.regimes;
  }

  /** Whether only a matrix serves as its exponent, even for plain ruin. */
  get needsMatrix(): boolean {
    return this.terms.regimes !== undefined || (this.isRenewal && (this.hasBrownianPart || this.gains !== undefined));
  }

  /** The sign of the drift. Where symbols leave it open, a net profit is assumed. */
  driftSign(conditions: Conditions): -1 | 0 | 1 {
    const { drift } = this;
    if (!drift) return -1;
    const { loading } = this.terms;
    const decisive = loading && !this.gains ? loading : drift;
    const sign = signOf(decisive);
    if (decisive.symbolFree || sign === -1) return sign as -1 | 0 | 1;
    assume(conditions, decisive, '>', loading ?? this.premium);
    return 1;
  }
}

/** Refuses a model that has no scale functions. */
export function requireSpectrallyNegative(process: Process, what: string): void {
  if (process.gains)
    throw unsupported(
      `${what} needs a surplus without upward jumps (spectrally negative), which has scale functions`,
      'gains',
    );
  if (process.interarrival)
    throw unsupported(`${what} needs Poisson arrivals, since a renewal model has no scale functions`, 'wait');
}

/** Refuses a typed exponent in which the premium and the claims cannot be told apart. */
export function requireSeparateParts(process: Process, what: string): void {
  if (!process.hasSeparateParts)
    throw unsupported(`${what} needs the premium and the claims apart; give them in place of the exponent`, 'exponent');
}

/** Refuses a model whose premium depends on the surplus, or whose exponent is a matrix. */
export function requireExponent(
  { terms: { varying, regimes, counts }, needsMatrix }: Process,
  takesMatrix = false,
): void {
  if (counts)
    throw unsupported(
      'they make a model in discrete time, which answers ruin, capital, gerber-shiu, roots and aggregate; this needs a rate',
      'counts',
    );
  if (needsMatrix && !takesMatrix)
    throw unsupported(
      `this needs a Laplace exponent that is one function, and ${regimes ? 'regimes make' : 'beside a sigma or gains it makes'} a matrix of it`,
      regimes ? 'switching' : 'wait',
    );
  if (varying)
    throw unsupported(
      'a premium that depends on the surplus, as with interest, leaves no Laplace exponent, and this needs one; ruin, capital, gerber-shiu, reach, dividends and injections do not',
      varying.field,
    );
}
