// The unknowns of a transform, from the condition that it has no pole on the right.

import { unsupported, invalid } from '../../errors.js';
import { range } from '../../numeric/matrix.js';
import { Samples } from '../normal/samples.js';
import { characteristic } from '../polynomial/matrix.js';
import { PolyRatio } from '../polynomial/poly-ratio.js';
import { Poly } from '../polynomial/poly.js';
import { reducerFor } from '../polynomial/root-reduction.js';
import { type Root, fromRightToLeft, rootsOf, nameRoot } from '../polynomial/roots.js';
import { exactMatrix } from '../scalar/matrices.js';
import type { Scalar } from '../scalar/scalar.js';
import { asLinear, dependsOn } from '../scalar/substitute.js';

/** So many of the roots, with their multiplicities: those with a real part of 0 or more. With symbols, 0 and then the rightmost. */
function rootsOnRight(roots: readonly Root[], count: number): Root[] {
  const isZero = ({ explicit }: Root): boolean => explicit?.isZero() === true;
  if (roots.every(({ approximation }) => approximation))
    return roots.filter(({ approximation: z }) => z && (z.real().holdsZero() || z.signs[0] > 0));
  const others = roots.filter((root) => !isZero(root));
  const choices = new Samples().points().map(({ double }) => {
    const placeOf = ({ explicit, family, position }: Root): number =>
      (explicit ? double.of(explicit) : family?.values(double)[position])?.re ?? 0;
    const sorted = [
      ...roots.filter(isZero),
      ...others.toSorted((a, b) => (a.set === b.set ? a.position - b.position : placeOf(b) - placeOf(a))),
    ];
    return sorted.filter((_, k) => sorted.slice(0, k).reduce((all, { multiplicity }) => all + multiplicity, 0) < count);
  });
  if (choices.some((choice) => choice.some((root) => !choices[0].includes(root))))
    throw unsupported('which poles lie on the right depends on the symbols; give them values');
  return choices[0];
}

/** The numerator must vanish at each such pole, as often as it is repeated. That is a linear system for the unknowns. */
export function withoutRightPoles(
  { numerator, denominator }: PolyRatio,
  unknowns: readonly string[],
): { ratio: PolyRatio; values: Scalar[] } {
  const lines = numerator.coefficients.map((c) => asLinear(c, unknowns));
  if (!lines.every((line) => line !== undefined) || denominator.coefficients.some((c) => dependsOn(c, ...unknowns)))
    throw invalid('the transform must be linear in them', 'unknowns');
  const [roots, group] = [fromRightToLeft(rootsOf(denominator)), {}];
  const chosen = rootsOnRight(roots, unknowns.length);
  const count = chosen.reduce((all, { multiplicity }) => all + multiplicity, 0);
  if (count !== unknowns.length)
    throw invalid(
      `there are ${unknowns.length}, but the transform has ${count} poles on the right or on the imaginary axis`,
      'unknowns',
    );
  const nameOf =
    (stem: string, sign: 1 | -1) =>
    (root: Root, k: number): Scalar =>
      root.explicit && !root.formula ? root.explicit : nameRoot(root, { stem, index: k + 1, group }, sign);
  const poles = chosen.map(nameOf('rho', 1));
  roots.filter((root) => !chosen.includes(root) && (root.formula ?? root.family)).forEach(nameOf('R', -1));
  const cancelled = chosen.reduce(
    (all, { multiplicity }, k) => all.mul(Poly.linear(poles[k]).pow(multiplicity)),
    Poly.one,
  );
  const reduce = reducerFor(...poles);
  // The remainder by the product of the poles' factors must be zero, term by term.
  const parts = [
    new Poly(lines.map(({ offset }) => offset)),
    ...unknowns.map((_, k) => new Poly(lines.map(({ slopes }) => slopes[k]))),
  ].map((part) => part.divide(cancelled));
  const rows = range(count).map((j) => parts.map(({ remainder }) => reduce(remainder.coefficient(j))));
  if (reduce(characteristic(rows.map((row) => row.slice(1))).coefficient(0)).isZero())
    throw invalid('the poles on the right do not fix them', 'unknowns');
  const solved = exactMatrix(rows.map((row) => row.slice(1))).solve(
    exactMatrix(rows.map(([offset]) => [offset.neg()])),
  );
  const values = solved.rows.map(([value]) => reduce(value));
  const above = values.reduce((all, value, k) => all.add(parts[k + 1].quotient.scale(value)), parts[0].quotient);
  return { ratio: PolyRatio.coprime(above, denominator.divide(cancelled).quotient), values };
}
