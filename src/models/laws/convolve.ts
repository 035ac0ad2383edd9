import { product } from '../../algebra/expr.js';
import { invalid } from '../../errors.js';
import type { Distribution } from '../distribution.js';
import type { Definition } from '../law-definition.js';
import { checkPhases } from '../rational-law.js';

function convolution(first: Distribution, second: Distribution): Distribution {
  const [a, b] = [first.rational, second.rational];
  if (a && b) checkPhases(a.phases + b.phases, a.numeric && b.numeric);
  return {
    mean: first.mean && second.mean && first.mean.add(second.mean),
    transform: (s) => product(first.transform(s), second.transform(s)),
    rational: a && b && a.convolve(b),
  };
}

/** The law of a sum of independent claims. */
export const convolve: Definition = {
  name: 'convolve',
  parameters: { laws: 'laws' },
  build(given) {
    const laws = given.laws('laws');
    if (laws.length < 2) throw invalid('convolve takes two laws or more');
    return laws.reduce(convolution);
  },
};
