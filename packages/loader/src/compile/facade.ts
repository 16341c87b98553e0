import { readFileSync } from 'node:fs';

export const createRequireAt = (place: string): string =>
  `process.getBuiltinModule("node:module").createRequire(${place})`;

const NAMED_IMPORTS = /\{([^{}]*)\}\s*from\s*["']([^"']+)["']/g;

/** An ES module that passes on these exports of what it requires: its own file, unless told otherwise. */
export function facade(
  names: string[],
  required = `${createRequireAt('import.meta.url')}(import.meta.filename)`,
): string {
  const named = [...new Set(names)].filter((name) => name !== 'default' && name !== '__esModule');
  return [
    `const all = ${required};`,
    'export default all?.__esModule && "default" in all ? all.default : all;',
    ...named
      .map((name) => JSON.stringify(name))
      .map((name, index) => `const _${index} = all[${name}]; export { _${index} as ${name} };`),
  ].join('\n');
}

/** The facade of a substitute, which has whatever exports its importer asks for. */
export function facadeFor(specifier: string, importer: string): string {
  const names = [...readFileSync(importer, 'utf8').matchAll(NAMED_IMPORTS)]
    .filter(([, , from]) => from === specifier)
    .flatMap(([, list = '']) => list.match(/[\w$]+/g) ?? []);
  return facade(names, `${createRequireAt(JSON.stringify(importer))}(${JSON.stringify(specifier)})`);
}
