const MAX_PARSED_LENGTH = 1_000_000;

/** The object or array that a text spells, if it spells one. */
export function jsonInText(text: string): object | undefined {
  if (text.length > MAX_PARSED_LENGTH || !/^\s*[[{]/.test(text)) return undefined;
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}
