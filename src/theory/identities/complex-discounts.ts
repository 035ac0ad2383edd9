// The functions of a model whose discount is the variable of a transform. The inverse is then a function of time.

import { signOf, type EvaluableFunction, numberOf, hasClosedForm } from '../../algebra/evaluate/evaluator.js';
import { type Expr, apply, ONE, ZERO, nodesOf, mentions, rewrite } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { asLinear } from '../../algebra/scalar/substitute.js';
import { unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { bromwichLine } from '../../inversion/numeric/bromwich.js';
import type { BromwichNodes, NumericTransform } from '../../inversion/numeric/method.js';
import { NumericInverse } from '../../inversion/numeric/numeric-inverse.js';
import { formulaSource } from '../../inversion/numeric/user-transform.js';
import { lazy, cached } from '../../lazy.js';
import { Process, requireSpectrallyNegative } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { recurrenceInTime } from '../compound/recurrences.js';
import type { AtDiscount } from '../finite-time/complex-discount.js';
import { TimeInversion, TIME_TOLERANCE } from '../finite-time/time-inversion.js';
import { fromZero } from './fluctuation.js';

/** Z = φ + qW/ρ. W is the quotient of W' − ρW and W'/W − ρ, neither of which overflows. */
const READERS: Readonly<Record<string, (model: AtDiscount, x: number) => Approx>> = {
  phi: (model, x) => model.ruin(x, 'any'),
  W: (model, x) => model.scales(x).potential.div(model.scales(x).excess),
  "W'": (model, x) => model.scales(x).potential.add(model.rho.mul(READERS.W(model, x))),
  Z: (model, x) => model.ruin(x, 'any').add(model.discount.div(model.rho).mul(READERS.W(model, x))),
};

/** A discount is the same whether a line or the formula has added its offset. */
const keyOf = ({ re, im }: Approx): string => `${re.toPrecision(13)} ${im.toPrecision(13)}`;

export class ComplexDiscounts {
  /** Each discount is s plus one of these. */
  private readonly offsets = new Map<string, Scalar>();
  private readonly models = new Map<string, AtDiscount>();
  private readonly time = lazy(() => new TimeInversion(this.process, this.context.options.tolerance));

  constructor(
    private readonly process: Process,
    private readonly context: Context,
  ) {}

  get isUsed(): boolean {
    return this.offsets.size > 0;
  }

  /** The function at the surplus x and the discount q, which is the `variable` plus a constant. */
  at(operation: string, x: Expr, q: Expr, variable: string): Expr {
    const [read, line] = [READERS[operation], asLinear(toScalar(q), [variable])];
    if (!read || !line?.slopes[0].equals(Scalar.one) || signOf(line.offset) === -1)
      throw unsupported("the discount s, or s plus a constant of 0 or more, serves phi, W, W' and Z");
    if (operation !== 'phi') requireSpectrallyNegative(this.process, 'a scale function');
    this.offsets.set(line.offset.key, line.offset);
    const curve: EvaluableFunction = {
      exact: false,
      value: ({ arithmetic }, [discount, surplus]) =>
        arithmetic.fromApprox(read(this.modelAt(discount.toDoubles()), surplus.toDoubles().re)),
    };
    return fromZero(x, apply(curve, q, x), operation === 'phi' || operation === 'Z' ? ONE : ZERO);
  }

  private modelAt(q: Approx): AtDiscount {
    const line = { shift: q.re, step: q.im, count: q.im === 0 ? 1 : 2, reach: 0 };
    return cached(this.models, keyOf(q), () => this.time().family().along(line)[line.count - 1]);
  }

  /** The roots are followed along a whole line before the formula asks for them one by one. */
  private along(line: BromwichNodes): BromwichNodes {
    for (const offset of this.offsets.values())
      for (const model of this.time()
        .family()
        .along({ ...line, shift: line.shift + numberOf(offset) }))
        this.models.set(keyOf(model.discount), model);
    return line;
  }

  /** Of a formula in s that holds such functions. */
  inverse(formula: Expr, t: Expr): Expr {
    const typed = formulaSource(formula);
    const transform = (): NumericTransform => {
      const own = typed.transform();
      // The scale functions have no zero where the discount has a positive real part, so nothing is searched for in them.
      const isKnown = [...nodesOf(formula)].every(
        (node) =>
          node.kind !== 'power' ||
          !mentions(node.args[0], 's') ||
          node.args[0].kind === 'curve' ||
          hasClosedForm(node.args[0]),
      );
      const { unexplored } = isKnown ? formulaSource(withoutCurves(formula)).transform() : own;
      return {
        ...own,
        unexplored: unexplored && { ...unexplored, line: (line) => unexplored.line(this.along(line)) },
        line: (line) => own.line(this.along(line)),
        recurrence: recurrenceInTime(this.process, 0),
      };
    };
    const source = { transform, initial: () => Approx.unknown };
    return apply(
      new NumericInverse(source, this.context.options.tolerance ?? TIME_TOLERANCE.few, [
        bromwichLine(this.process.isRational ? 6 : 3),
      ]),
      t,
    );
  }
}

const withoutCurves = (formula: Expr): Expr => rewrite(formula, (node) => (node.kind === 'curve' ? ONE : undefined));
