import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { nearestPackage } from './compile/nearest-package';

const NEWEST_SUPPORTED = {
  express: { name: 'express', major: 5 },
  nest: { name: '@nestjs/core', major: 12 },
  hono: { name: 'hono', major: 5 },
};

/** An adapter knows an old framework by its shape. A future one shows only in the number that is installed. */
export function newerVersionWarnings(framework: keyof typeof NEWEST_SUPPORTED, entry: string): string[] {
  const { name, major } = NEWEST_SUPPORTED[framework];
  const version = installedVersion(name, entry);
  if (version === undefined || parseInt(version) <= major) return [];
  return [
    `x-scan supports ${name} up to version ${major}, and this app has ${version}, so tools may be missing or wrong. ` +
      'Look for a newer x-scan.',
  ];
}

/** Not every package exports its package.json, so it is looked for where Node would look for the package. */
function installedVersion(name: string, entry: string): string | undefined {
  const folders = createRequire(entry).resolve.paths(name) ?? [];
  const file = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
  return file && nearestPackage(file)?.manifest.version;
}
