import { cpSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ROOT } from './list-packages.mjs';

const OUTPUT = /\.(js|d\.ts)$/;

/** Copies what a package publishes to a folder of its own. */
export function stagePackage({ folder, manifest, staged }) {
  const others = manifest.files.filter((entry) => entry !== 'dist' && !entry.startsWith('!'));
  for (const entry of [...others, 'README.md']) {
    cpSync(join(folder, entry), join(staged, entry), { recursive: true });
  }
  cpSync(join(folder, 'dist'), join(staged, 'dist'), {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || hasSource(folder, path),
  });
  cpSync(join(ROOT, 'LICENSE'), join(staged, 'LICENSE'));
  writeFileSync(join(staged, 'package.json'), `${JSON.stringify(published(manifest), null, 2)}\n`);
}

/** The compiler never deletes, so dist also holds the output of files that have since moved or gone. */
function hasSource(folder, file) {
  const source = join(folder, 'src', relative(join(folder, 'dist'), file));
  return OUTPUT.test(file) && ['.ts', '.d.ts'].some((ending) => existsSync(source.replace(OUTPUT, ending)));
}

/** The manifest without what only works inside the workspace. */
function published(manifest) {
  const imports = Object.entries(manifest.imports ?? {}).map(([name, target]) => [name, target.default]);
  return {
    ...manifest,
    imports: manifest.imports && Object.fromEntries(imports),
    files: undefined,
    scripts: undefined,
    nx: undefined,
    devDependencies: undefined,
  };
}
