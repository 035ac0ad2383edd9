// The option that describes a period of grace.
import { requireNonNegative } from '../../algebra/assumptions.js';
import type { Parameter } from '../../algebra/read/read-formula.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { inField, unsupported } from '../../errors.js';
import { toLawNode } from '../../models/law.js';
import type { Grace } from '../../theory/rules/grace-period.js';
import type { Input, Inputs } from './quantity.js';

export function readGrace(inputs: Inputs, value: Parameter | undefined): Input<Grace> | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'string' || !/^\s*[a-z]{5,}\s*\(/i.test(value)) {
    const size = inputs.number('grace', value, requireNonNegative);
    return (context) => ({ kind: 'fixed', size: size(context) });
  }
  const law = inField('grace', () => toLawNode(value));
  if (!['exponential', 'constant'].includes(law.definition.name))
    throw unsupported('it must be a length of time, or exponential(rate)', 'grace');
  for (const formula of law.formulas()) inputs.adopt(formula, () => false);
  return (context) => {
    const { mean = Scalar.zero } = inField('grace', () => law.resolve(context));
    return law.definition.name === 'constant'
      ? { kind: 'fixed', size: mean }
      : { kind: 'exponential', size: Scalar.one.div(mean) };
  };
}
