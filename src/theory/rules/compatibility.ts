// Looks up the features of a question in the table of conflicts, and words the refusal.
import { invalid, unsupported } from '../../errors.js';
import { type Conflict, CONFLICTS, type Feature, FEATURES, wordsFor } from './conflicts.js';

/** The first conflict among these features, and those that make it. */
export function conflictAmong(features: ReadonlySet<Feature>): { conflict: Conflict; parts: Feature[] } | undefined {
  const has = (feature: Feature): boolean => features.has(feature);
  for (const conflict of CONFLICTS) {
    const { first, second, also, lacks } = conflict;
    if (!first.some(has) || !second.some(has)) continue;
    const parts = [first, second, ...(also ? [also] : [])].map((any) => any.find(has));
    if (parts.every((part) => part !== undefined) && !(lacks === 'formula' && features.has('simulate')))
      return { conflict, parts };
  }
  return undefined;
}

/** Refuses a conflict. It sends the user to the other method only if the table has nothing against that. */
export function requireCompatible(features: ReadonlySet<Feature>, keys: Partial<Record<Feature, string>> = {}): void {
  const found = conflictAmong(features);
  if (!found) return;
  const { conflict, parts } = found;
  const other = new Set(features);
  if (!other.delete('simulate')) other.add('simulate');
  const mayMarch = (['perturbation', 'exponent', 'subordinator', 'stalls'] as const).some((feature) =>
    features.has(feature),
  );
  const advice = conflictAmong(mayMarch ? other.add('march') : other)
    ? ''
    : features.has('simulate')
      ? '; leave the method out to have it computed'
      : '; it can be simulated, with the method simulate';
  const [first, ...rest] = parts.map(wordsFor);
  const verb = {
    meaning: 'has no meaning with',
    method: 'cannot be combined with',
    formula: 'cannot be computed with',
  }[conflict.lacks];
  const refusal = conflict.lacks === 'meaning' ? invalid : unsupported;
  throw refusal(
    `${first} ${verb} ${rest.join(' and ')}: ${conflict.reason}${advice}`,
    keys[parts[0]] ?? FEATURES[parts[0]][1],
  );
}

/** Refuses what has no meaning, whatever the model is. */
export function requireMeaning(features: ReadonlySet<Feature>): void {
  if (conflictAmong(features)?.conflict.lacks === 'meaning') requireCompatible(features);
}

const isFeature = (name: string): name is Feature => name in FEATURES;

/** The features that a quantity has by its name, and by these keys. */
export const featuresOfKeys = (quantity: string, keys: readonly string[]): Feature[] => [
  ...(isFeature(quantity) ? [quantity] : []),
  ...keys.filter(isFeature).filter((key) => FEATURES[key][1] === key),
];

/** Those of the other keys that this one cannot go with, by any method. */
export const excludedBy = (quantity: string, key: string, others: readonly string[]): string[] =>
  others.filter((other) => {
    const found = other !== key && conflictAmong(new Set(featuresOfKeys(quantity, [key, other])));
    return found && found.conflict.lacks !== 'formula';
  });
