export interface Piece {
  text: string;
  kind?: 'key' | 'string' | 'literal';
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g;

/** Indents valid JSON, in pieces to colour. It works on the text, since parsing would round long numbers. */
export function jsonPieces(json: string): Piece[] {
  const tokens = json.match(TOKEN) ?? [];
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(depth)}`;
  return tokens.map((text, index): Piece => {
    if (text === '{' || text === '[') {
      depth += 1;
      return { text: text + newLine() };
    }
    if (text === '}' || text === ']') {
      depth -= 1;
      return { text: newLine() + text };
    }
    if (text === ',') return { text: text + newLine() };
    if (text === ':') return { text: ': ' };
    if (/^[{[]/.test(text)) return { text: text.replace(/\s/g, '') };
    if (text.startsWith('"')) return { text, kind: tokens[index + 1] === ':' ? 'key' : 'string' };
    return { text, kind: 'literal' };
  });
}
