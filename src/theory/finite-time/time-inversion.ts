// Inversion in the discount, and the routes to the model at a complex one.
import { unsupported } from '../../errors.js';
import { bromwichLine } from '../../inversion/numeric/bromwich.js';
import { FINE, type SeriesDesign } from '../../inversion/numeric/fourier-series.js';
import { continuedLine, pointsOn } from '../../inversion/numeric/method.js';
import { NumericInverse } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { byFirstRoute, type Route } from '../../routes.js';
import { recurrenceInTime } from '../compound/recurrences.js';
import { familyByInversion } from './by-double-inversion.js';
import { familyByRoots } from './by-roots.js';
import type { AtDiscount, DiscountFamily } from './complex-discount.js';

/** Up to this many phases, following all roots is quicker than a second inversion. */
const MOST_FOLLOWED = 12;

/** The default tolerance in time. Many distinct claims leave more kinks than a lattice or a line resolves. */
export const TIME_TOLERANCE = { few: 1e-6, manyAtoms: 1e-4 };

export const timeTolerance = ({ mostAtoms }: Process): number =>
  mostAtoms > FEW_ATOMS ? TIME_TOLERANCE.manyAtoms : TIME_TOLERANCE.few;

export const followsAllRoots = (process: Process): boolean =>
  process.isRational && (process.phases <= MOST_FOLLOWED || !process.spectrallyNegative || !process.canRise);

/** The fine series in time magnifies the errors of its samples by this factor. */
export const FINE_LIFTS_ERRORS = 100;

/** To the model at complex discounts. */
const DISCOUNT_ROUTES: readonly Route<{ process: Process; tolerance: number; design: SeriesDesign }, DiscountFamily>[] =
  [
    {
      name: 'all roots followed',
      applies: ({ process }) => followsAllRoots(process),
      solve: ({ process }) => familyByRoots(process),
    },
    {
      name: 'inner inversion',

      solve: ({ process, tolerance, design }) =>
        familyByInversion(process, tolerance / (design === FINE ? FINE_LIFTS_ERRORS : 1), design),
    },
  ];

/** What is known of a function of time. */
interface Shape {
  initial(): Approx;
  readonly deepest: number;
  /** 0 for a density, and 1 for what has happened by a time. */
  readonly order: number;
}

/** Functions of time, from their transforms in the discount. */
export class TimeInversion {
  readonly family: () => DiscountFamily;

  /** `family` takes the place of the usual one. */
  constructor(
    private readonly process: Process,
    private readonly sought: number | undefined,
    design = FINE,
    family?: () => DiscountFamily,
  ) {
    if (!process.spectrallyNegative && !process.isRational)
      throw unsupported(
        'with waits or gains, the time of ruin needs rational distributions; otherwise it can be simulated',
        process.hasRationalClaims ? (process.gains ? 'gains' : 'wait') : 'claims',
      );
    if (!process.canRise && !process.gains && !process.isRational)
      throw unsupported('this needs a surplus that can rise: give it a premium or a sigma', 'premium');
    this.family = lazy(
      family ?? (() => byFirstRoute(DISCOUNT_ROUTES, { process, tolerance: this.tolerance(), design })),
    );
  }

  readonly tolerance = (): number => this.sought ?? timeTolerance(this.process);

  /** The function whose transform at δ is `transform`. */
  inverse(
    transform: (model: AtDiscount, discount: Approx) => Approx,
    { initial = () => Approx.unknown, deepest = this.process.isRational ? 6 : 3, order = 1 }: Partial<Shape> = {},
  ): NumericInverse {
    const line = continuedLine((wanted, values, first) => {
      const [models, points] = [this.family().along(wanted), pointsOn(wanted)];
      for (let k = first; k < wanted.count; k++) values.set(k, transform(models[k], points.at(k)));
    });
    const at = (s: Approx): Approx =>
      transform(this.family().along({ shift: s.re, step: 0, count: 1, reach: 0 })[0], s);
    const { process } = this;
    const source = {
      transform: () => ({
        abscissa: 0,
        at,
        line,
        nonSmooth: process.hasKinks,
        steep: true,
        recurrence: recurrenceInTime(process, order),
      }),
      initial,
    };
    return new NumericInverse(source, this.tolerance(), [bromwichLine(deepest)]);
  }
}
