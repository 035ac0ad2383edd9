// The roots of det F(s) = 0 for rational claims, named and sorted by their side.

import type { Conditions } from '../../algebra/assumptions.js';
import { type Expr, notation, S, ZERO } from '../../algebra/expr/expr.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { characteristic } from '../../algebra/polynomial/matrix.js';
import { rootsOf, type Root, nameRoot } from '../../algebra/polynomial/roots.js';
import { equation } from '../../algebra/print/cases.js';
import { inOrder, meaningOf } from '../wiener-hopf/rational-roots.js';
import type { System } from './state-equation.js';

export interface PhaseRoots {
  /** Nearest to the imaginary axis first. Each `power` is a multiplicity. */
  readonly left: readonly Factor[];
  readonly right: readonly Factor[];
}

export const determinantEquation = (): Expr => equation(notation('det(F(#1))', '\\det F(#1)', S), ZERO);

/**
 * The eigenvalues of the system, of which `onLeft` lie on the left: one for each condition at zero. So a root at 0 falls on the side
 * that the net profit gives it, and no sign of a rounded number is needed. Undefined if that would split a repeated root.
 * With `listed`, all have names.
 */
export function phaseRoots(
  { M }: System,
  onLeft: number,
  conditions: Conditions,
  listed = false,
): PhaseRoots | undefined {
  const roots = inOrder(
    rootsOf(characteristic(M.rows), () => [['roots of ', determinantEquation()]]),
    conditions,
  );
  let [split, missing] = [roots.length, onLeft];
  while (missing > 0 && split > 0) missing -= roots[--split].multiplicity;
  if (missing !== 0) return undefined;
  const named = (side: readonly Root[], stem: string, sign: 1 | -1): Factor[] => {
    const group = {};
    return side.map((root, k) => {
      const isPlain = !listed && root.explicit && !root.formula && (root.explicit.symbolFree || root.explicit.isZero());
      const index = k > 0 || (side.length > 1 && !listed) ? k + 1 : undefined;
      const name = {
        stem,
        index,
        group,
        positive: k === 0 && !root.explicit?.isZero(),
        meaning: meaningOf(stem, k),
        side: sign < 0 ? 'left' : 'right',
      } as const;
      return { at: isPlain && root.explicit ? root.explicit : nameRoot(root, name, sign), power: root.multiplicity };
    });
  };
  return { right: named(roots.slice(0, split).reverse(), 'rho', 1), left: named(roots.slice(split), 'R', -1) };
}
