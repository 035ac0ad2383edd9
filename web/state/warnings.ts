// The notes that change the meaning of an answer, each with the field that it is about.
import { requestsIn, type Sheet } from '../sheet.js';

export interface Warning {
  readonly key: string;
  readonly text: string;
  /** What the field was likely meant to hold. */
  readonly meant?: string;
}

/** With any of these, the unit of time matters. */
const TIMED = [
  'premium',
  'horizon',
  'every',
  'discount',
  'interest',
  'sigma',
  'grace',
  'gainRate',
  'dividendRate',
  'reinsurancePremium',
];

/** `given` are those of the answer. */
export function warningsFor({ quantity, fields, listings = {} }: Sheet, given: ReadonlyMap<string, string>): Warning[] {
  const warnings = [...given].map(([text, key]): Warning =>
    key === 'loading' && Number(fields.loading)
      ? { key, text, meant: `${fields.loading}%` }
      : { key: key === 'premium' && fields.loading ? 'loading' : key, text },
  );
  const isOfFile = requestsIn(fields).some(([key]) => key === 'claims');
  const isTimed = quantity === 'aggregate' || TIMED.some((key) => fields[key]);
  if (!isOfFile || !isTimed || (fields.rate ?? fields.counts ?? fields.wait)) return warnings;
  const [{ perYear } = {}] = Object.values(listings);
  const reason = typeof perYear === 'string' ? ` The file gives none: ${perYear}.` : '';
  return [
    { key: 'rate', text: `No frequency is given, so this is for one claim per unit of time.${reason}` },
    ...warnings,
  ];
}
