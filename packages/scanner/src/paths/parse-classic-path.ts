import type { ParameterPart, PathPart } from './path-part';

// Up to two levels of parentheses, as in `:kind((a|b)s)`.
const GROUP = String.raw`\((?:\\.|[^()\\]|\((?:\\.|[^()\\])*\))*\)`;

const TOKEN = new RegExp(
  [
    String.raw`(?<lead>[/.])?:(?<name>\w+)(?<pattern>${GROUP})?(?<repeat>\*)?(?<optional>\?)?`,
    String.raw`(?<star>\*|\(\.?\*\))\??`,
    String.raw`\((?<optionalText>[\w/.-]+)\)\?`,
    String.raw`\\(?<escaped>\W)`,
    String.raw`(?<text>[^?+()[\]{}|^$\\])`,
  ].join('|'),
  'gy',
);

/** Parses the paths of Express 4. Unnamed wildcards are numbered, as in `req.params`. */
export function parseClassicPath(path: string): PathPart[] | undefined {
  const parts: PathPart[] = [];
  let read = 0;
  let wildcards = 0;
  for (const { 0: token, groups = {} } of path.matchAll(TOKEN)) {
    read += token.length;
    const { lead = '', name, optional, star, optionalText, escaped, text } = groups;
    if (name) {
      const parameter = parameterOf(name, groups);
      if (optional) parts.push({ type: 'optional', parts: [{ type: 'text', value: lead }, parameter] });
      else append(parts, lead).push(parameter);
    } else if (star) {
      parts.push({ type: 'optional', parts: [{ type: 'wildcard', name: String(wildcards++) }] });
    } else if (optionalText) {
      parts.push({ type: 'optional', parts: [{ type: 'text', value: optionalText }] });
    } else {
      append(parts, escaped ?? text ?? '');
    }
  }
  return read === path.length ? parts : undefined;
}

function parameterOf(name: string, { pattern, repeat }: Record<string, string | undefined>): ParameterPart {
  const source = pattern?.slice(1, -1).replace(/^\^|(?<!\\)\$$/g, '');
  if (repeat || (source && /^\.?[*+]$/.test(source))) return { type: 'wildcard', name };
  return { type: 'param', name, ...(source && { pattern: source }) };
}

function append(parts: PathPart[], value: string): PathPart[] {
  const last = parts.at(-1);
  if (last?.type === 'text') last.value += value;
  else if (value) parts.push({ type: 'text', value });
  return parts;
}
