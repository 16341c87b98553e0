/** What would end a line, or what a terminal or an editor would obey. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** A JSON value as source. */
export function literal(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(UNSAFE, escape);
}

/** Text as a doc comment with its line break, or nothing for no text. */
export function docComment(text: string | undefined): string {
  const lines = (text?.trim() ?? '')
    .replaceAll('*/', '*\\/')
    // The compiler acts on some tags, such as @internal and @ts-ignore.
    .replace(/(?<!\w)@/g, '\\@')
    .split(/\r\n|[\n\r\p{Zl}\p{Zp}]/u)
    .map((line) => line.replace(UNSAFE, ' ').trimEnd());
  if (lines.length > 1) return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */\n'].join('\n');
  return lines[0] ? `/** ${lines[0]} */\n` : '';
}

export function propertyName(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : literal(name);
}

/** Members between braces, indented. */
export function block(members: readonly string[]): string {
  return members.length ? `{\n${members.join('\n').replace(/^(?=.)/gm, '  ')}\n}` : '{}';
}
