// Lists as they are typed in a flag or a field.

/** The entries of an array, or of a text in square brackets. Commas within brackets or quotation marks separate nothing. */
export function entriesOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  const inner = typeof value === 'string' ? /^\s*\[(.*)\]\s*$/s.exec(value)?.[1] : undefined;
  if (inner === undefined) return undefined;
  const entries = [''];
  let depth = 0;
  for (const [token] of inner.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) entries.push('');
    else entries[entries.length - 1] += token;
  }
  // As JSON, a law or a formula stands in quotation marks.
  return entries.map((entry) => entry.trim().replace(/^"([^"]*)"$/, '$1'));
}

/** The keys and values of an object, or of a text such as {rate: 2, claims: exponential(1)}. JSON serves too. */
export function fieldsOf(value: unknown): Readonly<Record<string, unknown>> | undefined {
  if (typeof value !== 'string')
    return typeof value === 'object' && value && !Array.isArray(value) ? (value as Record<string, unknown>) : undefined;
  const inner = /^\s*\{(.*)\}\s*$/s.exec(value)?.[1];
  const pairs = (entriesOf(`[${inner}]`) ?? []).map((entry) => /^"?(\w+)"?\s*[:=]\s*(.+)$/s.exec(String(entry)));
  if (inner === undefined || !pairs.every((pair) => pair !== null)) return undefined;
  const unquoted = (text: string): string => /^"(.*)"$/s.exec(text)?.[1].replace(/\\(["\\])/g, '$1') ?? text;
  return Object.fromEntries(pairs.map(([, key, text]) => [key, unquoted(text)]));
}
