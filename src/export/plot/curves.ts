// The lines and dots of a picture, from solutions.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { readFormula } from '../../algebra/read/read-formula.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { attempt, inaccurate, type OnRefusal, spared } from '../../errors.js';
import { TINY } from '../../numeric/precision.js';
import { Simulation } from '../../simulation/monte-carlo.js';
import type { Answer } from '../../solution/answer.js';
import type { Solution } from '../../solution/solution.js';
import type { Estimate } from '../../solution/values.js';
import { reportedConstants } from '../constants.js';
import { axisCaption, type Curve, labelOf, short, valueCaption } from './captions.js';
import { extentOf, type Lines, type Mark, type Range, type Series } from './panel.js';
import { estimateOrGap, naturalRange, spread, suitsLog } from './range.js';

/** Against a log axis, values that span this factor get one too. */
const LOG_SPREAD = 1e3;

/** How many points a line gets. Fewer than SPARSE points of the user's are dots, and the line between them is filled in. */
const POINTS = { exact: 241, approximate: 81, numeric: 81, simulate: 11, bounds: 11 };
const SPARSE = 30;
const MOST_POINTS = 2000;
const PATHS = 8;
/** Each is a whole problem, or a search for a quantile. */
const SEARCH_POINTS = 33;

const markAt = (x: number, { value, error }: Estimate = { value: NaN, error: NaN }): Mark => ({ x, y: value, error });

function framed(series: Series[], x: string, curves: readonly Curve[], title: string, logX = false): Lines {
  const marks = series.flatMap(({ line, dots }) => (line.length > 0 ? line : dots));
  const values = marks.map(({ y }) => y);
  // A line needs two values that stand out of their errors, and a dot one.
  if (
    marks.filter(
      ({ y, error = 0 }) =>
        error <= Math.abs(y) + TINY || (curves[0].solution.method !== 'numeric' && Number.isFinite(y)),
    ).length < (values.length > SPARSE ? 2 : 1)
  )
    throw inaccurate('plot: no point of the picture has a trustworthy value');
  const [low, high] = extentOf(values);
  const isSure = marks.every(({ y, error = 0 }) => !(error > Math.max(y / 2, TINY)));
  const y = {
    caption: curves[0].solution.bound().answer.objective ? 'adjustment coefficient R' : valueCaption(curves),
    log: isSure && (suitsLog(values) || (logX && low > 0 && high > LOG_SPREAD * low)),
  };
  return { kind: 'curves', title, x: { caption: x, log: logX }, y, series };
}

function atomRemark(curves: readonly Curve[]): string {
  const atoms = curves.length === 1 ? curves[0].solution.atoms : [];
  return atoms.map(({ at, mass }) => `an atom at ${short(Number(at))} has the mass ${mass.toPrecision(3)}`).join('; ');
}

/** Each function along its variable `index`, the others being as in the points. */
export function alongVariable(
  curves: readonly Curve[],
  points: readonly (readonly number[])[],
  index: number,
  onRefusal?: OnRefusal,
  wanted?: Range,
): Lines {
  const [{ solution: first }] = curves;
  const given = [...new Set(points.map((point) => point[index]))].sort((a, b) => a - b);
  const range = extentOf(
    given.length > 1
      ? given
      : [...given, ...(wanted ?? curves.slice(0, 12).flatMap(({ solution }) => naturalRange(solution)))],
  );
  const isProbability = range[0] > 0 && first.bound().answer.axes?.[index].probabilities && range[1] <= 1;
  const logX = range[0] > 0 && (isProbability ? range[1] >= 20 * range[0] : suitsLog(given));
  const pointAt = (x: number): number[] => (points[0] ?? [0]).with(index, x);
  const spacingOf = (solution: Solution): 'log' | 'even' | 'early' =>
    logX ? 'log' : solution.method === 'simulate' ? 'even' : 'early';
  const series = curves.map((curve): Series => {
    const [{ solution }, pilot] = [
      curve,
      curve.solution.method === 'simulate' ? curve.solution : curve.solution.pilot(),
    ];
    const asked = given
      .filter((_, k) => k % Math.ceil(given.length / MOST_POINTS) === 0)
      .map((x) =>
        markAt(
          x,
          spared(() => solution.estimate(pointAt(x)), onRefusal),
        ),
      );
    const filled = (): Mark[] =>
      spread(
        range,
        isProbability && solution.method === 'numeric' ? SEARCH_POINTS : POINTS[solution.method],
        spacingOf(solution),
      ).map((x) => markAt(x, estimateOrGap(pilot, pointAt(x))));
    const label =
      curve.where?.approximation === 'none' ? 'true value' : labelOf(curve).replace(/^approximation = /, '');
    if (solution.method === 'simulate') return { label, line: [], dots: asked.length > 0 ? asked : filled() };
    return given.length < SPARSE ? { label, line: filled(), dots: asked } : { label, line: asked, dots: [] };
  });
  const fixed = (points[0] ?? []).flatMap((x, k) => (k === index ? [] : `${axisCaption(first, k)} = ${short(x)}`));
  const { truth, beside } = first.bound().answer;
  const compared = curves.length === 1 ? (truth?.formula ?? beside?.()) : undefined;
  if (compared) {
    const f = asFunction(compared, first.bound().answer.variables);
    const line = spread(range, POINTS.numeric, spacingOf(first)).map((x) => ({
      x,
      y: attempt(() => f(x).re, 'accuracy') ?? NaN,
    }));
    const own = { ...series[0], label: truth ? 'approximation' : 'asymptote' };
    series.splice(0, 1, own, { label: 'true value', line, dots: [], isReference: true });
  }
  const bare = series.map((one, k) =>
    curves[k]?.solution.method === 'approximate' ? { ...one, line: one.line.map(({ x, y }) => ({ x, y })) } : one,
  );
  const marked = (curves.length === 1 ? reportedConstants(first) : []).flatMap(([name, x], k) =>
    first.bound().reported()[k].spec.isPlace && typeof x === 'number' ? { x, label: `${name} ${short(x)}` } : [],
  );
  return { ...framed(bare, axisCaption(first, index), curves, fixed.join(', ') || atomRemark(curves), logX), marked };
}

/** The value at a point, or else what a search would make best, such as R. */
function valueOf(solution: Solution, point: readonly number[]): Estimate {
  const { objective } = solution.bound().answer;
  if (!objective) return solution.estimate(point);
  const { re, radius } = asFunction(objective())();
  return { value: re, error: radius };
}

const titleAt = (solution: Solution, point: readonly number[]): string =>
  point.map((x, k) => `${axisCaption(solution, k)} = ${short(x)}`).join(', ');

/** The objective of a search along its range, with the place that was found. */
export function alongSearch(
  curve: Curve,
  { name, at, range, objective }: NonNullable<Answer['found']>,
  point: readonly number[],
): Lines {
  const isWide = range[0] > 0 && range[1] > 10 * range[0];
  const mark = (x: number): Mark => ({ x, y: objective(x).known ? objective(x).re : NaN });
  const places = [...spread(range, SEARCH_POINTS, isWide ? 'log' : 'even'), at].sort((a, b) => a - b);
  const series = [{ label: '', line: places.map(mark), dots: [mark(at)] }];
  return {
    ...framed(series, short(name), [curve], titleAt(curve.solution, point), isWide),
    marked: [{ x: at, label: `${short(name)} = ${short(at)}` }],
  };
}

/** The values at one point, against the symbol `name` of a sweep. */
export function alongSweep(
  curves: readonly Curve[],
  point: readonly number[],
  name: string,
  onRefusal?: OnRefusal,
): Lines {
  const [{ solution: first }] = curves;
  const groups = new Map<string, Mark[]>();
  for (const curve of curves) {
    const label = labelOf(curve, name);
    const x = numberOf(toScalar(readFormula(curve.where?.[name] ?? NaN)));
    groups.set(label, [
      ...(groups.get(label) ?? []),
      markAt(
        x,
        spared(() => valueOf(curve.solution, point), onRefusal),
      ),
    ]);
  }
  const series = [...groups].map(([label, marks]) => ({
    label,
    line: first.method === 'simulate' ? [] : marks.sort((a, b) => a.x - b.x),
    dots: first.method === 'simulate' || marks.length < SPARSE ? marks : [],
  }));
  const xs = [...groups.values()].flat().map(({ x }) => x);
  const title = titleAt(first, point);
  const line = series.length === 1 ? series[0].line : [];
  const turns = line.filter(({ y }, k) => (y - line[k - 1]?.y) * (line[k + 1]?.y - y) < 0);
  const marked =
    turns.length === 1
      ? turns.map(({ x, y }) => ({ x, label: `${y > line[0].y ? 'greatest' : 'least'} near ${short(x)}` }))
      : [];
  return { ...framed(series, short(name), curves, title, suitsLog(xs) && !xs.includes(0)), marked };
}

/** Paths of a simulation. One that ends in ruin or a drawdown ends in a dot. */
export function samplePaths(solution: Solution, start: number): Lines[] {
  const { formula } = solution.bound().answer;
  if (formula?.kind !== 'curve' || !(formula.curve instanceof Simulation) || start < 0) return [];
  const series = formula.curve.samplePaths(start, PATHS).map(({ corners, stopped }) => {
    const line = corners.map(([x, y]) => ({ x, y }));
    return { label: '', line, dots: stopped ? line.slice(-1) : [] };
  });
  const title = `${PATHS} paths from u = ${short(start)}`;
  return [{ kind: 'paths', title, x: { caption: 'time' }, y: { caption: 'surplus' }, series }];
}

/** The roots in the complex plane: `rho`, … on the right, and minus `R`, … on the left. */
export function rootPlaces(curves: readonly Curve[]): Lines {
  const series = curves.map((curve) => {
    const outcome = curve.solution.bound();
    const { constants } = curve.solution;
    const dots = outcome.reported().map((constant) => {
      const value = constants[outcome.bare().naming.nameOf(constant)];
      const sign = constant.spec.side === 'left' ? -1 : 1;
      return typeof value === 'number' ? { x: sign * value, y: 0 } : { x: sign * value.re, y: sign * value.im };
    });
    return { label: labelOf(curve), line: [], dots };
  });
  const title = curves[0].solution.bound().recipe.caption;
  return { kind: 'roots', title, x: { caption: 'real part' }, y: { caption: 'imaginary part' }, series };
}
