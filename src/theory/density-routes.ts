// Which theorem gives the density of what is observed at ruin.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { isSymbolFreeIn, type Expr } from '../algebra/expr/expr.js';
import type { Scalar } from '../algebra/scalar/scalar.js';
import { unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { type Process, requireSpectrallyNegative } from '../models/process.js';
import { answersBy, type Route } from '../routes.js';
import type { Answer } from '../solution/answer.js';
import { stopTimeDensity } from './drawdown/densities.js';
import { densityAtStop } from './drawdown/joint-at-drawdown.js';
import { DrawdownLevel } from './drawdown/level.js';
import { ruinTimeDensity } from './finite-time/ruin-time.js';
import { deficitByCauchySystem, pathDensity, type PathVariable } from './penalty/joint-density.js';
import { LadderExponent } from './wiener-hopf/ladder-exponent.js';

interface Question {
  readonly process: Process;
  readonly names: readonly string[];
  readonly start: Scalar;
  readonly discount: Scalar;
  /** Absent for plain ruin. */
  readonly level?: DrawdownLevel;
  readonly floor?: Expr;
  readonly excursionDiscount?: Scalar;
  readonly context: Context;
}

const isOnPath = (name: string): name is PathVariable => name === 'deficit' || name === 'surplus' || name === 'minimum';

const isAtRuin = ({ level, floor, excursionDiscount }: Question): boolean => !level && !floor && !excursionDiscount;
const isRuinTime = (question: Question): boolean => question.names.join() === 'time' && isAtRuin(question);

const DENSITY_ROUTES: readonly Route<Question, Answer>[] = [
  {
    name: 'time of ruin',
    applies: isRuinTime,
    solve: ({ process, start, discount, context }) => ruinTimeDensity(process, start, discount, context),
  },
  {
    name: 'times of a drawdown',
    applies: ({ names, floor, excursionDiscount }) =>
      names.every((name) => name === 'time' || name === 'peakTime') && !floor && !excursionDiscount,
    solve: ({ process, level = DrawdownLevel.ruin(), names, start, discount, context }) =>
      stopTimeDensity(process, level, names, start, discount, context),
  },
  {
    name: 'Cauchy system',
    applies: ({ process }) => !process.spectrallyNegative && process.isRational,
    solve: ({ process, discount, start, context }) => deficitByCauchySystem(process, discount, start, context),
  },
  {
    name: 'deficit, surplus and minimum',
    applies: (question) => question.names.every(isOnPath) && isAtRuin(question),
    solve: ({ process, names, start, discount, context }) =>
      pathDensity(new LadderExponent(process, discount, context), names.filter(isOnPath), start, context),
  },
  {
    name: 'maximum, surplus and deficit',
    applies: ({ names }) => names.every((name) => ['maximum', 'surplus', 'deficit'].includes(name)),
    solve: ({ level = DrawdownLevel.ruin(), excursionDiscount, ...question }) =>
      densityAtStop(
        { ...question, level, excursionDiscount: excursionDiscount ?? question.discount },
        question.names,
        question.start,
      ),
  },
];

export function densityOf(question: Question): Answer {
  const { process, level, start } = question;
  if (!isAtRuin(question) || !['time', 'deficit'].includes(question.names.join()))
    requireSpectrallyNegative(process, 'this density');
  if (level && start.symbolFree && isSymbolFreeIn(level.formula, 'maximum')) level.from(numberOf(start));
  for (const answer of answersBy(DENSITY_ROUTES, question)) return answer;
  throw unsupported(
    'it may be any of deficit, surplus and maximum; at plain ruin, any of deficit, surplus and minimum; or time, peakTime or both, without a floor or a second discount',
    'of',
  );
}
