import { stripVTControlCharacters } from 'node:util';

/** Control characters but for tab and newline, and the marks that reorder text. */
const UNSAFE = /(?![\t\n])[\p{Cc}\p{Bidi_Control}]/gu;

/** Text from the app, without anything that a terminal would obey. */
export function printable(text: string): string {
  return stripVTControlCharacters(text).replace(UNSAFE, '');
}

export function printableLine(text: string): string {
  return printable(text).replace(/\s+/g, ' ').trim();
}

/** Indented JSON with the same meaning, but escapes in place of what `JSON.stringify` leaves to a terminal. */
export function printableJson(value: unknown): string {
  return `${escapeForTerminal(JSON.stringify(value, null, 2))}\n`;
}

export function escapeForTerminal(json: string): string {
  return json.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
