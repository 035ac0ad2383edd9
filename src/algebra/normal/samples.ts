// Generic values of the symbols, at which identities are tested and sizes compared.
import { attempt } from '../../errors.js';
import { cached, lazy } from '../../lazy.js';
import { signOfReal } from '../../numeric/functions/disc-functions.js';
import { Approx, correctBits } from '../../numeric/disc.js';
import { isOrdinary } from '../../numeric/precision.js';
import { seededRandom } from '../../numeric/random.js';
import { type Computation, Precisions, signOf } from '../evaluate/evaluator.js';
import { breakpointsOf } from '../evaluate/real-function.js';
import { argumentsOf, type Expr, isCall, isSymbolFree, mentions, number, ZERO } from '../expr/expr.js';
import { constantsIn } from '../print/constant-names.js';
import { Scalar } from '../scalar/scalar.js';
import { plainExpr } from '../scalar/to-expr.js';

const POINTS = 4;
const MOST_TRIES = 200;
/** Values of the variables that are tried at each point, and how many are kept. */
const PLACES = { tried: 120, kept: 5 };

/** A value between 0.1 and 10 for any name, the same at each call. */
class GenericValues extends Map<string, Expr> {
  constructor(private readonly seed: number) {
    super([['', ZERO]]);
  }

  override get(name: string): Expr {
    if (!this.has(name)) {
      const hash = [...name].reduce((total, letter) => (31 * total + letter.charCodeAt(0)) % 1_000_003, this.seed);
      this.set(name, number(Number((10 ** (2 * seededRandom(hash + 1_000_003 * this.seed)() - 1)).toPrecision(5))));
    }
    return super.get(name) ?? ZERO;
  }
}

/** Whether the formula takes another form for other values of its symbols, so that no point is generic. */
const switches = (expr: Expr): boolean =>
  breakpointsOf(expr).length > 0 ||
  constantsIn(expr).some(({ definition, spec }) => !spec.remark && definition && switches(definition));

const quietly = <T>(work: () => T): T | undefined => attempt(work, 'invalid-input', 'accuracy');

export class Samples {
  constructor(private readonly assumptions: readonly Expr[] = []) {}

  /** Points that meet the assumptions. An equation among these cannot be met by chance, and is passed over. */
  readonly points = lazy((): Precisions[] => {
    const tests = this.assumptions.filter((assumption) => !isCall(assumption, '=='));
    const found: Precisions[] = [];
    for (let seed = 1; seed <= MOST_TRIES && found.length < POINTS; seed++) {
      const point = new Precisions(new GenericValues(seed));
      if (tests.every((test) => quietly(() => point.double.evaluate(test))?.isZero() === false)) found.push(point);
    }
    return found;
  });

  private readonly generic = lazy(() => this.points()[0] ?? new Precisions(new GenericValues(0)));

  /** At one generic point. */
  valueOf(value: Scalar): Approx {
    return quietly(() => this.generic().approx((evaluator) => evaluator.of(value), 20)) ?? Approx.unknown;
  }

  /**
   * Whether it is zero for all values of the symbols, by relations between roots that its spelling hides. An analytic
   * function that is zero to 70 digits at a generic point is taken to be zero everywhere.
   */
  vanishes(value: Scalar | Expr): boolean {
    if (value instanceof Scalar && value.fraction) return value.isZero();
    const point = this.generic();
    const compute: Computation = (evaluator) =>
      value instanceof Scalar ? evaluator.of(value) : evaluator.evaluate(value);
    const isZero = (): boolean => {
      if (!compute(point.double).holdsZero()) return false;
      const [short, long] = [128, 256].map((bits) => compute(point.long(bits)));
      return correctBits(long) <= 0 && (long.isZero() || long.logRadius() < short.logRadius() - 100);
    };
    const spelt = (): Expr => (value instanceof Scalar ? plainExpr(value) : value);
    return (quietly(isZero) ?? false) && (isSymbolFree(spelt()) || !switches(spelt()));
  }

  /** The sign of the real part, if it is the same at all points. */
  signOf(value: Scalar): number | undefined {
    const certain = signOf(value);
    if (certain !== undefined) return certain;
    const signs = new Set(
      this.points().map((point) => quietly(() => signOfReal(point.approx((evaluator) => evaluator.of(value), 2)))),
    );
    return signs.size === 1 ? [...signs][0] : undefined;
  }

  /** Real parts of a formula at values of the symbols and of the variables that meet the conditions. */
  within(variables: readonly string[], conditions: readonly Expr[]): (value: Scalar) => number[] {
    const places = lazy(() =>
      this.points().flatMap((point, seed) => {
        const random = seededRandom(seed);
        const tests = conditions.map((condition) => point.double.compile(condition, variables));
        const sides = conditions.flatMap(argumentsOf).filter((side) => !mentions(side, ...variables));
        const sizes = [
          1,
          ...sides.map((side) => Math.abs(quietly(() => point.double.evaluate(side).re) ?? 0)).filter(isOrdinary),
        ];
        const draw = (): Approx =>
          Approx.of(sizes[Math.floor(random() * sizes.length)] * 100 ** ((2 * random() - 1) ** 3));
        const kept: { point: Precisions; at: Approx[] }[] = [];
        for (let tries = 0; tries < PLACES.tried && kept.length < PLACES.kept; tries++) {
          const at = variables.map(draw);
          if (tests.every((test) => quietly(() => test(at))?.isZero() === false)) kept.push({ point, at });
        }
        return kept;
      }),
    );
    const known = new Map<string, number[]>();
    return (value) =>
      cached(known, value.key, () => {
        const expr = plainExpr(value);
        return places().map(({ point, at }) => quietly(() => point.double.compile(expr, variables)(at).re) ?? NaN);
      });
  }
}
