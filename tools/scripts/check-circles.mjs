// Fails where a folder imports, by any detour, from a sibling that imports from it. Type imports count.
// Files of one folder may call each other, as the parts of a tree walker must.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import ts from 'typescript';

const NOT_SOURCE = /\.(test|e2e)\.ts$|(^|\/)testing\//;

/** For each file or folder, the siblings that it imports from, each with one import that shows it. */
const imports = new Map();
for (const file of sourceFiles()) {
  for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8'), true, true).importedFiles) {
    if (!fileName.startsWith('.')) continue;
    const [from, to] = siblingsOf(file.replace(/\.tsx?$/, ''), posix.join(posix.dirname(file), fileName));
    imports.set(from, (imports.get(from) ?? new Map()).set(to, `${file} imports ${fileName}`));
  }
}

const circles = new Map();
for (const folder of [...imports.keys()].filter((each) => each.endsWith('/'))) {
  const steps = shortestCircle(folder);
  if (steps) circles.set(steps.toSorted().join(), `${folder} is in a circle:\n  ${steps.join('\n  ')}`);
}
if (circles.size) {
  console.error([...circles.values(), 'Move what both sides need to a place below them.'].join('\n\n'));
  process.exitCode = 1;
}

function sourceFiles() {
  return ['packages', 'apps', 'examples']
    .filter(existsSync)
    .flatMap((group) => readdirSync(group).map((project) => `${group}/${project}/src`))
    .filter(existsSync)
    .flatMap((src) => readdirSync(src, { recursive: true }).map((path) => `${src}/${path}`))
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => /\.tsx?$/.test(path) && !NOT_SOURCE.test(path));
}

/** Cuts two paths just below the folder that they share: `a/b/c` and `a/d` give `a/b/` and `a/d`. */
function siblingsOf(...paths) {
  const [first, second] = paths.map((path) => path.split(/(?<=\/)/));
  const depth = first.findIndex((name, index) => name !== second[index]) + 1;
  return [first, second].map((names) => names.slice(0, depth).join(''));
}

function shortestCircle(start) {
  // A map also iterates over what is added meanwhile, which makes this a breadth-first search.
  const reached = new Map([[start, []]]);
  for (const [place, steps] of reached) {
    for (const [next, step] of imports.get(place) ?? []) {
      if (next === start) return [...steps, step];
      if (!reached.has(next)) reached.set(next, [...steps, step]);
    }
  }
  return undefined;
}
