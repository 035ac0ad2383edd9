// The lists and the matrices of a model with regimes, as they are typed.

import type { Expr } from '../../algebra/expr/expr.js';
import { entriesOf } from '../../algebra/read/lists.js';
import { type Parameter, readFormula } from '../../algebra/read/read-formula.js';
import { beyondLimit, inField, invalid, unsupported } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { toLawNode } from '../law.js';
import type { LawNode } from '../laws/definition.js';
import type { DataSource } from '../read-law.js';
import { type ModelSpec, PRICE_KEYS, type RegimeSpec } from '../spec.js';

const LIST_KEYS = ['premium', 'interest', 'claims', 'rate', 'sigma', 'gains', 'gainRate'] as const;

export interface TypedChain {
  readonly switching: readonly (readonly Expr[])[];
  /** The number of a regime, or probabilities. */
  readonly start?: Expr | Expr[];
  readonly claims: readonly (readonly (LawNode | undefined)[])[];
}

const isNone = (value: unknown): boolean => value === 0 || value === '0';

function squareOf(key: string, value: unknown, size?: number): (readonly unknown[])[] {
  const rows = entriesOf(value)?.map(entriesOf);
  const count = size ?? rows?.length;
  if (!rows?.length || rows.length !== count || rows.some((row) => row?.length !== count))
    throw invalid(
      size
        ? `it must have ${size} rows of ${size} entries, as there are ${size} regimes`
        : 'it must be a square matrix, such as [[-1, 1], [2, -2]]',
      key,
    );
  return rows as unknown[][];
}

/** The keys of each regime, and the chain if there is one. */
export function readRegimes(spec: ModelSpec, data?: DataSource): { specs: RegimeSpec[]; chain?: TypedChain } {
  if (spec.switching === undefined) {
    const listed = LIST_KEYS.find(
      (key) => Array.isArray(spec[key]) || (!['claims', 'gains'].includes(key) && entriesOf(spec[key])),
    );
    if (listed) throw invalid('a list has an entry for each regime, and so needs switching', listed);
    return { specs: [spec as RegimeSpec] };
  }
  const rival = (['wait', 'counts', 'lines', 'perturbation'] as const).find((key) => spec[key] !== undefined);
  if (rival) throw unsupported('it cannot be combined with switching', rival);
  if (spec.switchClaims !== undefined && PRICE_KEYS.some((key) => spec[key] !== undefined))
    throw unsupported('they cannot be reinsured; type the distributions that are kept', 'switchClaims');
  const formula = (key: string, value: unknown): Expr => inField(key, () => readFormula(value as Parameter));
  const switching = squareOf('switching', spec.switching).map((row) => row.map((rate) => formula('switching', rate)));
  const size = switching.length;
  if (size > LIMITS.regimes) throw beyondLimit(`the limit is ${LIMITS.regimes} regimes`, 'switching');
  const listOf = (key: keyof ModelSpec): readonly unknown[] | undefined => {
    const entries = entriesOf(spec[key]);
    if (entries && entries.length !== size)
      throw invalid(`it has ${entries.length} entries, but there are ${size} regimes`, key);
    return entries;
  };
  const lists = LIST_KEYS.map(listOf);
  const specs = switching.map((_, k) => {
    const own: Record<string, unknown> = {
      ...spec,
      ...Object.fromEntries(LIST_KEYS.map((key, j) => [key, lists[j] ? lists[j][k] : spec[key]])),
    };
    return {
      ...own,
      ...Object.fromEntries(['claims', 'gains'].flatMap((key) => (isNone(own[key]) ? [[key, undefined]] : []))),
    } as RegimeSpec;
  });
  const start =
    listOf('regime')?.map((chance) => formula('regime', chance)) ??
    (spec.regime === undefined ? undefined : formula('regime', spec.regime));
  const claims = (spec.switchClaims === undefined ? [] : squareOf('switchClaims', spec.switchClaims, size)).map(
    (row, i) =>
      row.map((law, j) => {
        if (i === j && !isNone(law))
          throw invalid('its diagonal must be 0, since a regime does not switch to itself', 'switchClaims');
        return isNone(law) ? undefined : inField('switchClaims', () => toLawNode(law as string, data));
      }),
  );
  return { specs, chain: { switching, start, claims } };
}
