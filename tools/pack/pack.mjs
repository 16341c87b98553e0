// Stages each built package in dist/<folder>, which `nx release` publishes, and packs it as dist/<folder>.tgz.
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, listPackages } from './list-packages.mjs';
import { stagePackage } from './stage-package.mjs';

const npm = process.env.npm_execpath;
if (!npm) throw new Error('Run this as `npm run pack`, which builds first.');

const packages = listPackages();
rmSync(DIST, { recursive: true, force: true });
packages.forEach(stagePackage);

const folders = packages.map(({ staged }) => staged);
const report = execFileSync(
  process.execPath,
  [npm, 'pack', ...folders, '--json', '--pack-destination', DIST],
  {
    maxBuffer: Infinity,
  },
);

const byName = new Map(packages.map((each) => [each.manifest.name, each]));
for (const { name, filename } of Object.values(JSON.parse(report))) {
  renameSync(join(DIST, filename), byName.get(name).tarball);
}

console.log('Packed. To install one, with those that it needs, run this in your app:');
for (const name of byName.keys()) {
  const paths = [...new Set(tarballsFor(name))].map((path) =>
    /[^\w./\\:-]/.test(path) ? `"${path}"` : path,
  );
  console.log(`\n${name}\n  npm i ${paths.join(' ')}`);
}

function tarballsFor(name) {
  const { manifest, tarball } = byName.get(name);
  const ours = Object.keys(manifest.dependencies ?? {}).filter((each) => byName.has(each));
  return [...ours.flatMap(tarballsFor), tarball];
}
