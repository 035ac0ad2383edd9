// A user's penalty, typed or coded.
import { requireReal } from '../../algebra/assumptions.js';
import { type Monomial, toMonomials } from '../../algebra/evaluate/exp-monomials.js';
import { logSizeOf } from '../../algebra/evaluate/growth.js';
import { type Breakpoint, realBreakpoints } from '../../algebra/evaluate/breakpoints.js';
import { type RealFunction, realFunction } from '../../algebra/evaluate/real-function.js';
import {
  exp,
  type Expr,
  factorsOf,
  isNumber,
  mentions,
  nodesOf,
  number,
  ONE,
  power,
  product,
  substitute,
  sum,
  symbol,
  termsOf,
  ZERO,
} from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { joinExponentials } from '../../algebra/scalar/to-expr.js';
import { attempt, inField, invalid } from '../../errors.js';
import { lazy } from '../../lazy.js';
import type { Approx } from '../../numeric/disc.js';
import { damped } from '../../numeric/piecewise-function.js';

/** Beyond this an argument is only a probe of the far tail, where a user's function may overflow to NaN. */
const LARGEST_CHECKED = 1e15;

/**
 * A penalty as a function, for the numeric route. Declare only the arguments that it needs: each one more costs time.
 * One that declares the maximum gets NaN for the minimum, as the two cannot be had together. Its jumps and kinks are
 * found by subdivision, whereas those of a typed formula are known beforehand.
 *
 * @group Options of the questions
 * @example
 * const penalty: PenaltyFunction = (deficit, surplus) => Math.sqrt(deficit) / (1 + surplus);
 */
export type PenaltyFunction = (deficit: number, surplus: number, minimum: number, maximum: number) => number;

export const PENALTY_VARIABLES = ['deficit', 'surplus', 'minimum', 'maximum'] as const;

/** A function of some named arguments, typed or given as code. */
export class Penalty {
  constructor(
    private readonly source: Expr | PenaltyFunction,
    readonly variables: readonly string[] = PENALTY_VARIABLES,
    readonly field = 'penalty',
    /** For a function: where it is known to jump or bend. */
    private readonly knownBreakpoints: Breakpoint[] = [],
  ) {}

  static readonly one = new Penalty(ONE);
  static readonly zero = new Penalty(ZERO);

  get expr(): Expr | undefined {
    return typeof this.source === 'function' ? undefined : this.source;
  }

  /** Whether it holds no symbol. */
  get symbolFree(): boolean {
    const nodes = this.expr ? [...nodesOf(this.expr)] : [];
    return nodes.every((node) =>
      node.kind === 'symbol'
        ? this.variables.includes(node.name)
        : node.kind !== 'constant' || node.constant.symbolFree,
    );
  }

  uses(...names: string[]): boolean {
    const { source } = this;
    if (typeof source !== 'function') return mentions(source, ...names);
    return names.some(
      (name) => this.variables.indexOf(name) < (source.length || 3) && !(name === 'minimum' && source.length > 3),
    );
  }

  /** Its terms, if it is an exponential polynomial. */
  readonly monomials = lazy((): Monomial[] | undefined =>
    inField(this.field, () => this.expr && toMonomials(this.expr, this.variables)),
  );

  /** Its value, if that is the same everywhere. */
  get constant(): Scalar | undefined {
    return this.expr && !this.uses(...this.variables)
      ? inField(this.field, () => requireReal(toScalar(this.expr ?? ZERO), 'it'))
      : undefined;
  }

  readonly real = lazy((): RealFunction => {
    const { source } = this;
    if (typeof source !== 'function') return realFunction(source, this.variables);
    return (a, b = 0, c = 0, d = 0) => {
      const value = Number(source(a, b, source.length > 3 ? NaN : c, d));
      if (Number.isNaN(value) && a < LARGEST_CHECKED && b < LARGEST_CHECKED)
        throw invalid(
          `the function returns no number for (${[a, b, c, d].slice(0, source.length || 4).join(', ')}); its arguments are ${this.variables.join(', ')}`,
          this.field,
        );
      return value;
    };
  });

  readonly breakpoints = lazy((): Breakpoint[] =>
    this.expr ? realBreakpoints(this.expr, this.variables) : this.knownBreakpoints,
  );

  /** log |w|, also where w is beyond a double if it is typed; NaN where it cannot be had. */
  logSize(point: readonly Approx[]): number {
    const typed = this.typedLogSize();
    const [a, b, c, d] = point.map(({ re }) => re);
    const log = attempt(() => (typed ? typed(point) : Math.log(Math.abs(this.real()(a, b, c, d)))), 'invalid-input');
    return log === undefined || log === Infinity ? NaN : log;
  }

  private readonly typedLogSize = lazy(() => this.expr && logSizeOf(this.expr, this.variables));

  /** The value at the given arguments, and zero for the others. */
  at(values: Readonly<Record<string, Expr>>): Expr | undefined {
    const { expr } = this;
    return (
      expr &&
      attempt(
        () => substitute(expr, new Map(this.variables.map((name) => [name, values[name] ?? ZERO]))),
        'invalid-input',
      )
    );
  }

  /** The penalty with `change` applied to it: to its formula, or to the values of its function. */
  private changed(formula: (w: Expr) => Expr, value: (w: number, point: number[]) => number): Penalty {
    const { source, variables, field } = this;
    if (typeof source !== 'function') return new Penalty(formula(source), variables, field);
    const code: PenaltyFunction = (...point) => value(source(...point), point);
    return new Penalty(
      Object.defineProperty(code, 'length', { value: source.length }),
      variables,
      field,
      this.knownBreakpoints,
    );
  }

  squared(): Penalty {
    return this.changed(
      (w) => power(w, 2),
      (w) => w * w,
    );
  }

  /** The penalty times e^{−rate × variable}. */
  damped(variable: string, rate: number): Penalty {
    const k = this.variables.indexOf(variable);
    return this.changed(
      (w) => joinExponentials([...factorsOf(w), exp(product(number(-rate), symbol(variable)))]),
      (w, point) => damped(w, rate * point[k]),
    );
  }

  /** What is paid on creeping unless the user says otherwise: the value where all arguments are zero. */
  atZero(): Scalar {
    const value = attempt(() => {
      const expr = this.at({});
      return this.expr ? expr && requireReal(toScalar(expr), 'it') : Scalar.fromNumber(this.real()(0));
    }, 'invalid-input');
    if (!value)
      throw invalid('the penalty has no value at zero, so say what is paid when the surplus creeps to ruin', 'creep');
    return value;
  }
}

/** The penalty as Σ h(variable) × w(the others), and the terms that do not separate so. */
export function separatedBy(penalty: Penalty, variable: string): { factor?: Expr; rest: Penalty }[] {
  const { expr, variables, field } = penalty;
  if (!expr || !penalty.uses(variable)) return [{ rest: penalty }];
  const groups = termsOf(expr).map((term) => {
    const own = factorsOf(term).filter((factor) => mentions(factor, variable));
    const parts = own.length > 0 && !mentions(product(...own), ...variables.filter((name) => name !== variable));
    return parts
      ? { factor: product(...own), rest: product(...factorsOf(term).filter((factor) => !own.includes(factor))) }
      : { rest: term };
  });
  const together = sum(...groups.filter(({ factor }) => !factor).map(({ rest }) => rest));
  return [...groups.filter(({ factor }) => factor), ...(isNumber(together, 0) ? [] : [{ rest: together }])].map(
    ({ factor, rest }: { factor?: Expr; rest: Expr }) => ({ factor, rest: new Penalty(rest, variables, field) }),
  );
}

/** What is paid at ruin, and how it is discounted. */
export interface Payment {
  readonly discount: Scalar;
  readonly penalty: Penalty;
  /** What is paid when the surplus creeps to zero. */
  readonly creep: Scalar;
}
