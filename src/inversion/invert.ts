import { unsupported } from '../errors.js';
import type { Context } from './answer.js';
import { ClosedForm, type ResidueRule } from './closed-form.js';
import type { Transform } from './transform.js';

export type Inverse = ClosedForm;

/** The function that has this transform: exactly if it is rational. */
export function inverseOf(transform: Transform, _context: Context, rule?: ResidueRule): Inverse {
  const rational = transform.rational();
  if (!rational) throw unsupported('the transform is not rational');
  return new ClosedForm(rational, transform.numeric, rule);
}
