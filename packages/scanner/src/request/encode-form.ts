/** Writes fields as a query or an urlencoded body: `tag=a&tag=b`, `filter[name]=x`. Nulls are left out. */
export function encodeForm(fields: Iterable<[string, unknown]>): string {
  const pairs = [...fields].flatMap(([name, value]) => pairsOf(name, value));
  return new URLSearchParams(pairs).toString();
}

function pairsOf(name: string, value: unknown): [string, string][] {
  if (value === undefined || value === null) return [];
  if (value instanceof Date) return [[name, value.toISOString()]];
  if (Array.isArray(value)) {
    return value.flatMap((item, index) =>
      pairsOf(typeof item === 'object' ? `${name}[${index}]` : name, item),
    );
  }
  if (typeof value === 'object') {
    return Object.entries(value).flatMap(([key, item]) => pairsOf(`${name}[${key}]`, item));
  }
  return [[name, typeof value === 'string' ? value : JSON.stringify(value)]];
}
