// The constants and atoms that are listed under a result.
import type { ConstantValue } from '../solution/constant-values.js';
import type { Solution } from '../solution/solution.js';

/** The constants that the quantity promises by name, once its symbols have values. */
export function reportedConstants(solution: Solution): [string, ConstantValue][] {
  if (solution.symbols.length > 0) return [];
  const outcome = solution.serving();
  const names = outcome.reported().map((constant) => outcome.bare().naming.nameOf(constant));
  const values = names.length > 0 ? solution.constants : {};
  return names.map((name) => [name, values[name]]);
}

/** The atoms of a density, a line each. */
export const atomsOf = (solution: Solution): string[] =>
  (solution.symbols.length === 0 ? solution.atoms : []).map(({ at, mass }) => `an atom at ${at} has the mass ${mass}`);
