import { isRecord } from '../records';

type Holder = Record<string, unknown>;

/** An integer that a JavaScript number rounds, as it was written, and where. */
interface Written {
  digits: string;
  key: string;
  holder: Holder;
}

/** So many 64-bit integers can round to one number. */
const MOST_NEIGHBOURS = 2048;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/**
 * Gives the JSON of a changed value the digits of its long integers, from the JSON that the value was read from.
 * A rounded ID would name another record.
 */
export function keepDigits(json: string, source: string): string {
  if (!/\d{16}/.test(source)) return json;
  const written = byRoundedValue(longIntegersIn(source));
  if (!written.size) return json;

  const kept = longIntegersIn(json);
  const restored = new Map<Written | undefined, string | undefined>();
  for (const [rounded, places] of byRoundedValue(kept)) {
    const alike = written.get(rounded) ?? [];
    const isOneValue = alike.every(({ digits }) => digits === alike[0]?.digits);
    for (const [index, place] of places.entries()) {
      const inOrder = alike.length === places.length ? alike[index] : undefined;
      restored.set(place, (isOneValue ? alike[0] : findAmong(alike, place, inOrder))?.digits);
    }
  }
  let next = 0;
  return json.replace(STRING_OR_NUMBER, (token) =>
    isLong(token) ? (restored.get(kept[next++]) ?? token) : token,
  );
}

function isLong(token: string): boolean {
  return /^-?\d{16}/.test(token) && !/[.eE]/.test(token) && !Number.isSafeInteger(Number(token));
}

/** In the order in which `JSON.stringify` would write them. */
function longIntegersIn(json: string): Written[] {
  // Node 20 does not show a reviver the source text, so the digits travel as text behind a mark.
  const mark = `${Math.random()}:`;
  const marked = json.replace(STRING_OR_NUMBER, (token) => (isLong(token) ? `"${mark}${token}"` : token));
  const found: Written[] = [];
  JSON.parse(marked, function (this: Holder, key, value: unknown) {
    if (typeof value !== 'string' || !value.startsWith(mark)) return value;
    const digits = value.slice(mark.length);
    found.push({ digits, key, holder: this });
    return Number(digits);
  });
  return found;
}

function byRoundedValue(integers: readonly Written[]): Map<number, Written[]> {
  const groups = new Map<number, Written[]>();
  for (const integer of integers) {
    const group = groups.get(Number(integer.digits));
    if (group) group.push(integer);
    else groups.set(Number(integer.digits), [integer]);
  }
  return groups;
}

/** Neighbouring IDs round to one number. They are told apart by the fields beside them, or else by their order. */
function findAmong(
  alike: readonly Written[],
  now: Written,
  inOrder: Written | undefined,
): Written | undefined {
  const fields = isRecord(now.holder) ? Object.entries(now.holder) : [];
  const isSame = ({ key, holder }: Written): boolean =>
    key === now.key &&
    fields.every(([name, value]) => typeof value === 'object' || !(name in holder) || holder[name] === value);
  if (inOrder && isSame(inOrder)) return inOrder;
  return alike.slice(0, MOST_NEIGHBOURS).find(isSame) ?? inOrder;
}
