// What an insurer keeps of a claim: a share, or all up to a retention.
import { requireReal } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import { ofPower } from '../../../algebra/evaluate/growth.js';
import { type Expr, notation, product, replaceSymbol, S } from '../../../algebra/expr/expr.js';
import { toScalar } from '../../../algebra/scalar/functions.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { lazy } from '../../../lazy.js';
import { oneAtom } from '../../../numeric/lattice/atoms.js';
import { valueAt } from '../../../numeric/piecewise-function.js';
import { gatherAtoms } from '../../../numeric/point-masses.js';
import { withoutLayer } from '../../composed/without-layer.js';
import type { Definition } from '../definition.js';
import {
  allSymbolFree,
  type Distribution,
  expectedTransform,
  ifComposed,
  measuredMean,
  momentOf,
  tabulatedLaw,
  thinnedLaw,
} from '../distribution.js';
import { atomic, integrateDensity, massOf, type MeasurePart, tailTable } from '../measure.js';
import { partBetween } from './cut.js';
import { discreteLaw } from './discrete.js';

function stretched(part: MeasurePart, share: Scalar): MeasurePart {
  const { atoms, density, transform, expPoly, decayRate } = part;
  const factor = numberOf(share);
  return {
    ...part,
    atoms: atoms && { at: atoms.at.map((x) => x * factor), mass: atoms.mass },
    density: density && {
      ...density,
      at: (x) => density.at(x / factor) / factor,
      scale: density.scale * factor,
      end: density.end * factor,
      breaks: density.breaks.map((x) => x * factor),
    },
    transform: transform && replaceSymbol(transform, 's', product(toExpr(share), S)),
    expPoly: expPoly?.stretch(share),
    decayRate: decayRate / factor,
    otherTail: part.otherTail && ofPower(part.otherTail, 1 / factor, 1),
  };
}

/** A share of each claim, as under quota-share reinsurance. */
export function scaledLaw(law: Distribution, share: Scalar): Distribution {
  if (law.amounts)
    return discreteLaw(
      law.amounts.values.map((x) => x.mul(share)),
      law.amounts.probs,
    );
  if (law.aboveZero) return thinnedLaw(law.aboveZero.chance, scaledLaw(law.aboveZero.law, share));
  return {
    mean: law.mean && requireReal(law.mean.mul(share), 'the mean of scaled'),
    moment: (order) => momentOf(law, order)?.mul(share.pow(order)),
    symbolFree: allSymbolFree(law, share),
    transform: (s) => law.transform(product(toExpr(share), s)),
    expPoly: law.expPoly?.stretch(share),
    composition: ifComposed({ kind: 'scaled', laws: [law], share }),
    parts: lazy(() => law.parts().map((part) => stretched(part, share))),
  };
}

export const scaled: Definition = {
  name: 'scaled',
  parameters: { law: 'law', share: 'number' },
  build: (given) => scaledLaw(given.law('law'), given.positive('share')),
};

/** The part below the retention, and an atom there with the mass above it. */
function limited(part: MeasurePart, retention: number): MeasurePart[] {
  const { atoms, density, weight } = part;
  if (atoms)
    return [
      atomic(
        gatherAtoms(
          atoms.at.map((x) => Math.min(x, retention)),
          atoms.mass,
        ),
        weight,
      ),
    ];
  if (!density || density.end <= retention) return [part];
  const slow = part.decayRate === 0 && part.tailIndex < 0.5 ? tailTable(part, [0]) : undefined;
  const above = slow ? valueAt(slow, retention) : integrateDensity(density, () => 1, retention).value;
  const below = {
    ...density,
    at: (x: number) => (x < retention ? density.at(x) : 0),
    scale: Math.min(density.scale, retention),
    end: retention,
    breaks: density.breaks.filter((x) => x < retention),
  };
  const atom = above > 0 ? [atomic({ at: Float64Array.of(retention), mass: Float64Array.of(above) }, weight)] : [];
  return [{ weight, density: below, decayRate: Infinity, tailIndex: Infinity, nonSmooth: true }, ...atom];
}

/** min(claim, retention), as under excess-of-loss reinsurance. */
export function limitedLaw(law: Distribution, retention: Scalar): Distribution {
  const symbolFree = allSymbolFree(law, retention);
  const parts = lazy(() => law.parts().flatMap((part) => limited(part, numberOf(retention))));
  const known = withoutLayer(law, parts, retention);
  if (known) return known;
  const shown = (s: Expr): Expr =>
    notation(
      'E exp(-#1 min(X, #2))',
      '\\mathrm{E}\\, e^{-#1 \\min(X, #2)}',
      s.kind === 'symbol' ? s : notation('(#1)', '(#1)', s),
      toExpr(retention),
    );
  // With symbols, the mean is written out where it has a formula.
  const written = symbolFree
    ? undefined
    : law.expPoly?.explicit
      ? law.expPoly.shift(retention).moment(1)
      : law.stopLoss && toScalar(law.stopLoss(toExpr(retention)));
  return tabulatedLaw(
    { mean: (written && law.mean?.sub(written)) ?? measuredMean(symbolFree, parts), symbolFree, parts },
    shown,
  );
}

/** What is kept under a cover that pays the claim above the retention, but no more than `cover`. */
export function coveredLaw(law: Distribution, retention: Scalar, cover: Scalar): Distribution {
  const top = retention.add(cover);
  const parts = lazy(() => {
    const [from, to, width] = [retention, top, cover].map(numberOf);
    return law.parts().flatMap((part) => {
      const inLayer = partBetween(part, from, to, 0).reduce(
        (all, own) => all + own.weight * (own.atoms ? massOf(own) : 1),
        0,
      );
      return [
        ...partBetween(part, 0, from, 0),
        ...(inLayer ? [atomic(oneAtom(from, Math.abs(inLayer)), Math.sign(inLayer))] : []),
        ...partBetween(part, to, Infinity, width),
      ];
    });
  });
  const [kept, reached] = [retention, top].map((level) => limitedLaw(law, level).mean ?? Scalar.zero);
  return (
    withoutLayer(law, parts, retention, cover) ??
    tabulatedLaw(
      { mean: law.mean?.sub(reached).add(kept), symbolFree: allSymbolFree(law, top), parts },
      expectedTransform,
    )
  );
}

export const limit: Definition = {
  name: 'limit',
  parameters: { law: 'law', retention: 'number' },
  build: (given) => limitedLaw(given.law('law'), given.positive('retention')),
};
