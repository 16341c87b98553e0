import type { AppRun } from '../contain/app-run';
import type { Framework } from '../frameworks';

/** An export of the entry, by name. */
export type Export = [name: string, value: unknown];

const isObject = (value: unknown): value is Record<string, unknown> => Object(value) === value;

/** Everything that a module exports, the default first, with the members of a default object. */
export function listExports(exports: unknown): Export[] {
  const membersOf = (value: unknown) => (isObject(value) && !frameworkOf(value) ? Object.entries(value) : []);
  const main = isObject(exports) && 'default' in exports ? exports.default : exports;
  const all: Export[] = [
    ['default', main],
    ...membersOf(exports),
    ...(main === exports ? [] : membersOf(main)),
  ];
  return all.filter(([, value], index) => all.findIndex((other) => other[1] === value) === index);
}

/** Marks the apps among these exports, and takes in those that were made unseen, as in a bundle. */
export function noteExportedApps(run: AppRun, exports: Export[]): void {
  for (const [name, value] of exports) {
    const framework = frameworkOf(value);
    if (!framework) continue;
    const built = run.find(value);
    if (built) built.exportName ??= name;
    else run.apps.push({ framework, app: value as object, origin: undefined, exportName: name });
  }
}

export function frameworkOf(value: unknown): Framework | undefined {
  if (!isObject(value)) return undefined;
  const has = (...names: string[]) => names.every((name) => name in value);
  if (has('getHttpAdapter', 'setGlobalPrefix')) return 'nest';
  if (has('handle', 'use', 'settings')) return 'express';
  return has('fetch', 'routes', 'basePath') ? 'hono' : undefined;
}
