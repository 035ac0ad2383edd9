import { numberOf } from '../../algebra/evaluator.js';
import { product, replaceSymbol, S } from '../../algebra/expr.js';
import { toExpr } from '../../algebra/scalar-expr.js';
import { Scalar } from '../../algebra/scalar.js';
import { lazy } from '../../lazy.js';
import { requireReal } from '../checks.js';
import type { Component } from '../component.js';
import { allNumeric } from '../distribution.js';
import type { Definition } from '../law-definition.js';

function stretched(component: Component, share: Scalar): Component {
  const { atoms, density, transform, rational, decay } = component;
  const factor = numberOf(share);
  return {
    ...component,
    atoms: atoms && { at: atoms.at.map((x) => x * factor), mass: atoms.mass },
    density: density && {
      ...density,
      at: (x) => density.at(x / factor) / factor,
      scale: density.scale * factor,
      end: density.end * factor,
      breaks: density.breaks.map((x) => x * factor),
    },
    transform: transform && replaceSymbol(transform, 's', product(toExpr(share), S)),
    rational: rational?.stretch(share),
    decay: decay / factor,
  };
}

/** A share of each claim, as under quota-share reinsurance. */
export const scaled: Definition = {
  name: 'scaled',
  parameters: { law: 'law', share: 'number' },
  build(given) {
    const [law, share] = [given.law('law'), given.positive('share')];
    return {
      mean: law.mean && requireReal(law.mean.mul(share), 'the mean of scaled'),
      numeric: allNumeric(law, share),
      transform: (s) => law.transform(product(toExpr(share), s)),
      rational: law.rational?.stretch(share),
      components: lazy(() => law.components().map((component) => stretched(component, share))),
    };
  },
};
