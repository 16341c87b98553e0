export interface Tag {
  /** In lower case, without the `@`. */
  name: string;
  text: string;
}

export interface ParsedComment {
  /** The lines before the first tag. */
  lead: string[];
  tags: Tag[];
}

const TAG = /^\s*@([a-z][\w-]*):?(?:\s+|$|(?=\{))(.*)/i;
const DIRECTIVE =
  /^\s*(eslint[- ]|@ts-|tslint:|prettier-ignore|(biome|deno-lint|oxlint)-|(istanbul|[cv]8) ignore|noinspection|jshint|#(end)?region|#swagger)/;

/** Splits a comment at its tags, and drops what is addressed to tools. TypeScript parses only `/**` comments. */
export function parseComment(lines: readonly string[]): ParsedComment {
  const lead: string[] = [];
  const tags: Tag[] = [];
  for (const line of lines.filter((each) => !DIRECTIVE.test(each))) {
    const [, name, text = ''] = TAG.exec(line) ?? [];
    const open = tags.at(-1);
    // The rest is an OpenAPI document's YAML.
    if (name === 'swagger' || name === 'openapi') break;
    if (name) tags.push({ name: name.toLowerCase(), text });
    else if (open) open.text += `\n${line}`;
    else lead.push(line);
  }
  return { lead, tags: tags.map(({ name, text }) => ({ name, text: text.trim() })) };
}
