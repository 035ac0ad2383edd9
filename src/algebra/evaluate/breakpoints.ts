// The places where a quadrature must split a typed formula: its jumps and kinks, and its narrow peaks and steps.
import { attempt } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { bracketedRoot } from '../../numeric/real-roots.js';
import { call, type Expr, isCall, mentions, nodesOf, product, sum } from '../expr/expr.js';
import { derivative } from './derivative.js';
import { toMonomials } from './exp-monomials.js';
import { type Range, rangeOf } from './range.js';
import { breakpointsOf, type RealFunction, realFunction } from './real-function.js';

/** A function that changes its sign at such a place. */
export interface Breakpoint {
  readonly value: RealFunction;
  readonly linear: boolean;
  readonly range?: (from: readonly number[], to: readonly number[]) => Range;
  /** Present if the formula is smooth there: a function that changes by 1 across the width of the peak or step. */
  readonly exponent?: RealFunction;
}

/** The arguments of a formula along a line, each of which only rises or only falls. */
export type Line = (x: number) => readonly number[];

/** A peak is narrow if its width is below this share of its distance from 0. Doubling stretches have nodes on any wider one. */
const NARROW = 1 / 8;
/** A peak that is narrower still is a pole, and gets one break. */
const NARROWEST = 1e-10;
/** A power with an exponent up to this is no narrower than its base. */
const MILD_POWER = 8;
/** Stretches that may be halved in search of two sign changes within one step of a scan. */
const MOST_HALVINGS = 200;

const hasWaves = (expr: Expr): boolean => [...nodesOf(expr)].some((node) => isCall(node, 'sin') || isCall(node, 'cos'));

export const breakpointAt = (expr: Expr, variables: readonly string[]): Breakpoint => ({
  value: realFunction(expr, variables),
  range: hasWaves(expr) ? undefined : rangeOf(expr, variables),
  linear:
    attempt(() => toMonomials(expr, variables), 'invalid-input', 'limit')?.every(
      ({ powers, rates }) => powers.reduce((a, b) => a + b) <= 1 && rates.every((rate) => rate.isZero()),
    ) ?? false,
});

/** The logarithm of a factor that can make a peak by itself or with its like: an exponential, or a high power. */
function steepLogarithm(factor: Expr): Expr | undefined {
  if (factor.kind === 'call' && factor.name === 'exp') return factor.args[0];
  if (factor.kind !== 'power') return undefined;
  const [base, exponent] = factor.args;
  const isMild = exponent.kind === 'number' && Math.abs(exponent.value.toNumber()) <= MILD_POWER;
  return isMild ? undefined : product(exponent, call('log', call('abs', base)));
}

/** The formula whose change by 1 marks the width of a peak or a step of this node, if the node can have one. */
function exponentOf(node: Expr, variables: readonly string[]): Expr | undefined {
  if (node.kind === 'call' && ['erf', 'erfc', 'atan', 'expm1'].includes(node.name)) return node.args[0];
  if (node.kind === 'product') {
    const logs = node.args.flatMap((factor) => (mentions(factor, ...variables) && steepLogarithm(factor)) || []);
    return logs.length > 1 ? sum(...logs) : undefined;
  }
  const isQuotient = node.kind === 'power' && node.args[1].kind === 'number' && node.args[1].value.sign < 0;
  return steepLogarithm(node) ?? (isQuotient ? call('log', call('abs', node.args[0])) : undefined);
}

/** A peak lies where its exponent is flat or bends, and a step where that passes zero. Lines run in the `moving` variables. */
export function peakBreakpoints(root: Expr, variables: readonly string[], moving = variables): Breakpoint[] {
  return [...nodesOf(root)].flatMap((node) => {
    const own = mentions(node, ...moving) ? exponentOf(node, moving) : undefined;
    if (!own || hasWaves(own)) return [];
    const inner = node.kind === 'power' && !mentions(node.args[1], ...variables) ? node.args[0] : own;
    const slopes = moving.flatMap((name) => attempt(() => derivative(inner, name), 'unsupported') ?? []);
    const exponent = realFunction(own, variables);
    return [...slopes, ...(node.kind === 'product' ? [] : [inner, ...breakpointsOf(inner)])]
      .filter((expr) => mentions(expr, ...moving))
      .map((expr) => ({ ...breakpointAt(expr, variables), exponent }));
  });
}

export const realBreakpoints = (root: Expr, variables: readonly string[]): Breakpoint[] => [
  ...breakpointsOf(root).map((expr) => breakpointAt(expr, variables)),
  ...peakBreakpoints(root, variables),
];

/** Whether any of them is a jump or a kink. */
export const hasSwitches = (breakpoints: readonly Breakpoint[]): boolean =>
  breakpoints.some(({ exponent }) => !exponent);

const along =
  (f: RealFunction, line: Line) =>
  (x: number): number =>
    f(...(line(x) as [number]));

/**
 * The sign changes between place(0) and place(steps). The range of the function shows where there is none. Elsewhere a
 * stretch is halved, also below one step, since two changes may lie close together. Without a range they go unseen.
 */
function scanned({ value, range }: Breakpoint, line: Line, place: (step: number) => number, steps: number): number[] {
  const f = along(value, line);
  const roots: number[] = [];
  const open = [{ from: 0, to: steps, left: f(place(0)), right: f(place(steps)) }];
  let halvings = 0;
  for (const { from, to, left, right } of open) {
    const [a, b] = [place(from), place(to)];
    const changes = left > 0 !== right > 0 && !Number.isNaN(left + right);
    if (changes && to - from <= 1) roots.push(bracketedRoot(f, a, b));
    else {
      const [least, most] = range?.(line(a), line(b)) ?? [-1, 1];
      if (!changes && (least > 0 || most <= 0)) continue;
      if (to - from <= 1 && (!range || Number.isNaN(left + right) || halvings++ >= MOST_HALVINGS)) continue;
      const middle = to - from > 1 ? Math.floor((from + to) / 2) : (from + to) / 2;
      const between = f(place(middle));
      open.push({ from, to: middle, left, right: between }, { from: middle, to, left: between, right });
    }
  }
  return roots.sort((a, b) => a - b);
}

/** The centre of a narrow peak or step, and places on each side at its width times 1, 4, 16, …. Nothing if it is wide. */
function aroundPeak(exponent: (x: number) => number, centre: number, scale: number): number[] {
  const [size, top] = [Math.max(Math.abs(centre), scale), exponent(centre)];
  const places: number[] = [];
  for (let width = NARROW * size; width > NARROWEST * size; width /= 4) {
    places.push(centre - width, centre + width);
    if (!places.slice(-2).some((x) => Math.abs(exponent(x) - top) > 1))
      return places.length > 2 ? [centre, ...places] : [];
  }
  return [centre];
}

/** The breaks on a line. `scale` is the length on which the other factors of the integrand vary. */
export function breaksAlong(
  breakpoints: readonly Breakpoint[],
  line: Line,
  from: number,
  to: number,
  scale: number,
  samples = 48,
): number[] {
  const place = (k: number): number =>
    to < Infinity ? from + ((to - from) * k) / samples : from + scale * Math.sinh((16 * k) / samples) * 0.02;
  const rootsOf = (breakpoint: Breakpoint): number[] => {
    // A range rules out most of a line at once, so an endless one is then followed to 1e19 times the scale.
    if (!breakpoint.linear)
      return scanned(breakpoint, line, place, to === Infinity && breakpoint.range ? 3 * samples : samples);
    const f = along(breakpoint.value, line);
    const guess = from - (f(from) * scale) / (f(from + scale) - f(from));
    return [guess - (f(guess) * scale) / (f(from + scale) - f(from))].filter(Number.isFinite);
  };
  return breakpoints
    .flatMap((breakpoint) => {
      const { exponent } = breakpoint;
      const roots = rootsOf(breakpoint);
      return exponent ? roots.flatMap((x) => aroundPeak(along(exponent, line), x, scale)) : roots;
    })
    .filter((x) => x > from && x < to);
}

/** The scan starts off a round number, so that it hits no break that a user typed. */
const SCAN_START = 1.000_123e-18;
const SCAN_STEPS = 4199;
const scanPlace = (step: number): number => SCAN_START * 1.02 ** step;

/** From 1e-18 to 1e18 in steps of 2%. */
export const SCAN = lazy(() => Array.from({ length: SCAN_STEPS + 1 }, (_, k) => scanPlace(k)));

const ON_AXIS: Line = (x) => [x];
const rising = (places: readonly number[]): number[] => [...new Set(places)].sort((a, b) => a - b);

/** Where the comparisons, minima and moduli of a formula in x switch. */
export const breaksOf = (formula: Expr): number[] =>
  rising(
    breakpointsOf(formula).flatMap((expr) => {
      const breakpoint = breakpointAt(expr, ['x']);
      // A root may be a few doubles away from the number that was typed, and beside a pole that is far.
      return scanned(breakpoint, ON_AXIS, scanPlace, SCAN_STEPS).map(
        (root) => [Number(root.toPrecision(15))].find((typed) => breakpoint.value(typed) === 0) ?? root,
      );
    }),
  );

/** The places that mark out the narrow peaks and steps of a formula in x. */
export const peaksOf = (formula: Expr): number[] =>
  rising(
    peakBreakpoints(formula, ['x']).flatMap((breakpoint) =>
      scanned(breakpoint, ON_AXIS, scanPlace, SCAN_STEPS).flatMap((x) =>
        aroundPeak(breakpoint.exponent ?? Number, x, 0),
      ),
    ),
  );
