// The words on a picture.
import { withGreekLetters } from '../../algebra/expr/symbol-names.js';
import type { Parameter } from '../../algebra/read/read-formula.js';
import type { Outcome } from '../../solution/outcome.js';
import type { Solution } from '../../solution/solution.js';

/**
 * One curve of a picture. What {@link Solution.sweep} returns is a list of these.
 *
 * @example
 * const curves: Curve[] = [{ label: 'ruin', solution: psi }, { label: 'with tax', solution: ruinProbability(model, { tax: 0.2 }) }];
 */
export interface Curve {
  readonly solution: Solution;
  /** Its name in the legend. */
  readonly label?: string;
  /** The values that a sweep gave it, which the legend lists. */
  readonly where?: Readonly<Record<string, Parameter>>;
}

export const short = (value: Parameter): string =>
  withGreekLetters(String(typeof value === 'number' ? Number(value.toPrecision(6)) : value));

export const labelOf = ({ label, where = {} }: Curve, omitted?: string): string =>
  [
    ...(label === undefined ? [] : [String(label)]),
    ...Object.entries(where).flatMap(([name, value]) => (name === omitted ? [] : `${short(name)} = ${short(value)}`)),
  ].join(', ');

/** The name of the function. A sweep over the horizon has ψ(u, T), and not the name of its first value. */
export function valueName(curves: readonly Curve[]): string {
  // Its symbol u(p) would say little over a column.
  if (curves[0].solution.bound().recipe.caption === 'required capital') return 'capital';
  const { naming } = curves[0].solution.bound().bare();
  const namesOf = (outcomeOf: (solution: Solution) => Outcome | undefined): Set<string> =>
    new Set(
      curves
        .map(({ solution }) => outcomeOf(solution)?.answer.label)
        .map((label) => (label ? naming.text(label, true) : 'value')),
    );
  const own = namesOf((solution) => solution.bound());
  const [name, other] = own.size === 1 ? own : namesOf((solution) => solution.generalOutcome());
  return other === undefined ? name : 'value';
}

/** The quantity in words, and its name as a function if that adds to them. */
export function valueCaption(curves: readonly Curve[]): string {
  const { caption } = curves[0].solution.bound().recipe;
  const name = valueName(curves);
  return name === 'value' || caption.endsWith(name) || caption.endsWith('asymptote') || caption.startsWith('density')
    ? caption
    : `${caption} ${withGreekLetters(name)}`;
}

export const axisCaption = (solution: Solution, index: number): string =>
  solution.bound().answer.axes?.[index].caption ?? '';
