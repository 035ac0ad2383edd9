import { product } from '../../algebra/expr.js';
import { toExpr } from '../../algebra/scalar-expr.js';
import type { Definition } from '../law-definition.js';

/** A share of each claim, as under quota-share reinsurance. */
export const scaled: Definition = {
  name: 'scaled',
  parameters: { law: 'law', share: 'number' },
  build(given) {
    const [law, share] = [given.law('law'), given.positive('share')];
    return {
      mean: law.mean?.mul(share),
      transform: (s) => law.transform(product(toExpr(share), s)),
      rational: law.rational?.stretch(share),
    };
  },
};
