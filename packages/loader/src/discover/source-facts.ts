import { FRAMEWORKS, type Framework } from '../frameworks';

/** What the text of one file shows. Nothing is run or compiled, so these are good guesses. */
export interface SourceFacts {
  imports: string[];
  /** The frameworks that it makes an app of. */
  creates: Framework[];
  /** It listens, or hands the app to a runtime that does. */
  starts: boolean;
}

const STRING_OR_COMMENT =
  /'(?:\\.|[^\\'\n])*'|"(?:\\.|[^\\"\n])*"|`(?:\\[^]|[^\\`])*`|\/\/.*|\/\*[^]*?\*\/|\\./g;
const IMPORT = /\b(?:from\s*|import\s*\(?\s*|require\s*\(\s*)['"]([^'"\n]+)['"]/g;
const TYPE_IMPORT = /\b(?:import|export)\s+type\s+(?:\{[^}]*\}|\w+)\s*from/g;
const EXPRESS_BINDING = /([\w$]+)\s*(?:,\s*\{[^}]*\}\s*)?(?:from\s*|=\s*require\(\s*)['"]express['"]/;

const CREATES: Record<Framework, RegExp> = {
  express: /\bexpress(_\d+)?(\.default\)?)?\(\s*\)/,
  nest: /\bNestFactory\s*\.\s*create\s*[<(]/,
  hono: /\bnew\s+[\w.]*Hono\b/,
};

const STARTS = [
  /\.listen\s*\(/,
  /(?<![\w.])((Bun|Deno)\.)?serve(rless\w*)?\s*\(/,
  /\bexport\s+default\s*\{[^}]*\bfetch\b/,
  /\bexport\s+(default|const\s+\w+\s*=)\s*handle\(/,
];

export function factsOf(source: string): SourceFacts {
  const withStrings = source.replace(STRING_OR_COMMENT, (token) => (/^[/`]/.test(token) ? ' ' : token));
  const code = withStrings.replace(STRING_OR_COMMENT, "''");
  const imports = [...withStrings.replace(TYPE_IMPORT, '').matchAll(IMPORT)].map(
    ([, specifier = '']) => specifier,
  );

  const creates = new Set(FRAMEWORKS.filter((framework) => CREATES[framework].test(code)));
  if (imports.includes('express') && callsExpress(withStrings)) creates.add('express');
  if (imports.includes('hono/factory') && code.includes('.createApp(')) creates.add('hono');
  // An Express app beside a Nest app is the one that Nest runs on.
  if (creates.has('nest')) creates.delete('express');
  return { imports, creates: [...creates], starts: STARTS.some((pattern) => pattern.test(code)) };
}

/** Whether Express is called under another name, or under none. */
function callsExpress(code: string): boolean {
  const [, binding] = EXPRESS_BINDING.exec(code) ?? [];
  return /['"]express['"]\)\(\)/.test(code) || (binding !== undefined && code.includes(` ${binding}()`));
}
