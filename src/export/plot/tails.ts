// Fitted laws against the claims.
import { attempt, unsupported } from '../../errors.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { FitShown } from '../../solution/answer.js';
import type { Lines, Mark } from './panel.js';
import { spread } from './range.js';

/** More lines than this cannot be told apart. */
const MOST_LAWS = 4;
const MOST_DOTS = 400;

/** The chance of a larger claim, on log scales, where a power is a straight line. */
export function fittedTails(fits: readonly FitShown[]): Lines {
  const { at, mass, isStepped } = fits[0].claims();
  if (at.length === 0) throw unsupported('a fit of counts has no picture', 'plot');
  const dots: Mark[] = [];
  // From the largest down: every claim while they are rare, and then fewer.
  for (let k = at.length - 1; k >= 0; k--) {
    const y = isStepped ? (mass[k] + (mass[k - 1] ?? 1)) / 2 : mass[k];
    if (y < CANCELLATION) continue;
    if (k === 0 || !(y < (dots.at(-1)?.y ?? 0) * (1 + 10 / MOST_DOTS))) dots.push({ x: at[k], y });
  }
  const places = spread([at[0], 1.5 * at[at.length - 1]], 81, 'log');
  const lines = fits.slice(0, MOST_LAWS).map(({ report, survival }) => ({
    label: report().family,
    line: places
      .map((x) => ({ x, y: attempt(() => survival(x), 'accuracy', 'limit', 'invalid-input') ?? NaN }))
      .filter(({ y }) => y > dots[0].y / 20),
    dots: [],
  }));
  return {
    kind: 'curves',
    title: 'The tail of the claims',
    x: { caption: 'claim', log: true },
    y: { caption: 'chance of a larger claim', log: true },
    series: [{ label: 'claims', line: [], dots }, ...lines],
  };
}
