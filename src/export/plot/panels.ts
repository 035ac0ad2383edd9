// The choice of picture.
import { beyondLimit, invalid, type OnRefusal } from '../../errors.js';
import type { Point } from '../../solution/values.js';
import { capitalised, modelOf, questionOf } from '../read-back.js';
import type { Curve } from './captions.js';
import { alongSearch, alongSweep, alongVariable, rootPlaces, samplePaths } from './curves.js';
import { heatMaps } from './heat.js';
import type { Panel, Range } from './panel.js';
import { fittedTails } from './tails.js';

const MOST_CURVES = 100;

/** The panels of a picture, the first with the question and the model as its caption. `range` takes the place of the natural one. */
export function panelsOf(
  curves: readonly Curve[],
  at: readonly Point[],
  onRefusal?: OnRefusal,
  range?: Range,
): Panel[] {
  const [first, ...others] = chosenPanels(curves, at, onRefusal, range);
  return [
    { ...first, caption: [questionOf(curves[0].solution), capitalised(modelOf(curves))].filter(Boolean).join('. ') },
    ...others,
  ];
}

/** Chooses the picture from what varies: two variables, one, a symbol of a sweep, or nothing. */
function chosenPanels(curves: readonly Curve[], at: readonly Point[], onRefusal?: OnRefusal, range?: Range): Panel[] {
  const [{ solution, where = {} }] = curves;
  const { variables, fits, found } = solution.bound().answer;
  if (fits) return [fittedTails(fits)];
  if (found && curves.length === 1) return [alongSearch(curves[0], found, [at[0] ?? []].flat())];
  if (curves.some((curve) => curve.solution.variable !== solution.variable))
    throw invalid('the curves of one picture must be functions of the same variable', 'plot');

  const points = at.map((point) => [point].flat());
  const varying = variables.flatMap((_, k) => (points.some((point) => point[k] !== points[0][k]) ? [k] : []));
  const swept = Object.keys(where).findLast(
    (name) => name !== 'approximation' && curves.some((curve) => curve.where?.[name] !== where[name]),
  );
  if (swept && varying.length === 0 && (points.length > 0 || variables.length === 0))
    return [alongSweep(curves, points[0] ?? [], swept, onRefusal)];
  if (variables.length === 0) return [rootPlaces(curves)];
  if (varying.length > 2 || (varying.length === 0 && variables.length > 2))
    throw invalid('a picture shows two variables at most; give points in which the third is fixed', 'at');
  const [across = 0, up] = varying.length > 0 ? varying : variables.keys();
  if (up !== undefined) return heatMaps(curves, varying.length > 0 ? points : [], across, up);
  if (curves.length > MOST_CURVES) throw beyondLimit(`the limit is ${MOST_CURVES} curves`, 'plot');
  const lines = alongVariable(curves, points, across, onRefusal, range);
  const { dots } = lines.series[0];
  return [lines, ...(dots.length > 0 ? samplePaths(solution, dots[dots.length >> 2].x) : [])];
}
