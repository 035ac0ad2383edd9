// Lists as they are typed in a flag or a field.

/** The entries of an array, or of a text in square brackets. Commas within brackets or quotation marks separate nothing. */
export function entriesOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  const inner = typeof value === 'string' ? /^\s*\[(.*)\]\s*$/s.exec(value)?.[1] : undefined;
  if (inner === undefined) return undefined;
  const entries = [''];
  let depth = 0;
  for (const [token] of inner.matchAll(/"[^"]*"|./gs)) {
    depth += Number('(['.includes(token)) - Number(')]'.includes(token));
    if (token === ',' && depth === 0) entries.push('');
    else entries[entries.length - 1] += token;
  }
  // As JSON, a law or a formula stands in quotation marks.
  return entries.map((entry) => entry.trim().replace(/^"([^"]*)"$/, '$1'));
}
