// Judges each tarball as its users' tools will: publint, are-the-types-wrong, and what its files point at.
import { readFileSync } from 'node:fs';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { brokenReferences } from './broken-references.mjs';
import { listPackages } from './list-packages.mjs';

const packages = listPackages();

for (const { manifest, tarball } of packages) {
  const bytes = new Uint8Array(readFileSync(tarball));
  const unpacked = createPackageFromTarballData(bytes);
  const problems = [
    ...(await lint(bytes)),
    ...(await typeProblems(unpacked)),
    ...brokenReferences(unpacked, peersOfDependencies(manifest)),
  ];
  console.log([`${manifest.name}: ${problems.length ? 'failed' : 'ok'}`, ...problems].join('\n  '));
  if (problems.length) process.exitCode = 1;
}

function peersOfDependencies({ dependencies = {} }) {
  return packages
    .filter(({ manifest }) => manifest.name in dependencies)
    .flatMap(({ manifest }) => Object.keys(manifest.peerDependencies ?? {}));
}

async function lint(bytes) {
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
  return messages.map((message) => `publint: ${formatMessage(message, pkg)}`);
}

async function typeProblems(unpacked) {
  const { main } = JSON.parse(unpacked.readFile(`/node_modules/${unpacked.packageName}/package.json`));
  // A command has nothing to import.
  if (!main) return [];
  const { types, problems } = await checkPackage(unpacked);
  return types ? problems.map((problem) => `types: ${JSON.stringify(problem)}`) : ['types: there are none'];
}
