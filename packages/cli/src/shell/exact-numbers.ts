import { visit } from 'jsonc-parser';

/** Whether these are the digits of an integer that a JavaScript number would round. */
export function losesDigits(text: string): boolean {
  return /^[-+]?\d+$/.test(text) && !Number.isSafeInteger(Number(text));
}

/** The first such integer in a JSON text. */
export function inexactNumberIn(json: string): string | undefined {
  if (!/\d{16}/.test(json)) return undefined;
  let found: string | undefined;
  visit(json, {
    onLiteralValue(_value, offset, length) {
      const literal = json.slice(offset, offset + length);
      if (losesDigits(literal)) found ??= literal;
    },
  });
  return found;
}
