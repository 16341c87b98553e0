import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';

const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;
const MAP_COMMENT = /^\/\/# sourceMappingURL=(.+)$/m;

/**
 * What an unpacked tarball points at but neither ships nor declares, and what it declares but never loads.
 * The workspace hides both, since all of its packages share one node_modules. A dependency may also be there
 * for another package to load, as one of `peersOfOthers`.
 */
export function brokenReferences(unpacked, peersOfOthers) {
  const root = `/node_modules/${unpacked.packageName}`;
  const { dependencies, peerDependencies, imports } = JSON.parse(unpacked.readFile(`${root}/package.json`));
  const declared = { ...dependencies, ...peerDependencies };
  const unused = new Set(Object.keys(dependencies ?? {}).filter((name) => !peersOfOthers.includes(name)));
  const isShipped = (path) => ['', '.js', '/index.js'].some((ending) => unpacked.fileExists(path + ending));

  const problems = [];
  for (const file of unpacked.listFiles(root).filter((path) => /\.[jt]s$/.test(path))) {
    for (const specifier of specifiersIn(unpacked.readFile(file))) {
      const [name] = PACKAGE_NAME.exec(specifier);
      unused.delete(name);
      const isThere = specifier.startsWith('.')
        ? isShipped(posix.join(posix.dirname(file), specifier))
        : isBuiltin(specifier) ||
          name in declared ||
          (imports?.[name] && isShipped(posix.join(root, imports[name])));
      if (!isThere)
        problems.push(
          `${posix.relative(root, file)} needs ${specifier}, which is neither shipped nor declared`,
        );
    }
  }
  return [...problems, ...[...unused].map((name) => `${name} is a dependency, but nothing loads it`)];
}

function specifiersIn(text) {
  const map = MAP_COMMENT.exec(text)?.[1];
  const { importedFiles } = ts.preProcessFile(text, true, true);
  return [...importedFiles.map(({ fileName }) => fileName), ...(map ? [`./${map}`] : [])];
}
