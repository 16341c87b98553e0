import { dirname, join } from 'node:path';
import { isFile, keysAt, readJson, readText, textAt, valueAt } from '../files';
import { filesRunBy } from './files-run-by';
import { sourceOf } from './source-of';

const WRANGLER_MAIN = /(?:^|[{,])\s*"?main"?\s*[=:]\s*["']([^"']+)/gm;
const PM2_SCRIPT = /\bscript["']?\s*:\s*["']([^"']+)/g;

/** Where a tool's configuration names the entry, or a command that runs it. */
const MENTIONS: Record<string, RegExp> = {
  'wrangler.toml': WRANGLER_MAIN,
  'wrangler.json': WRANGLER_MAIN,
  'wrangler.jsonc': WRANGLER_MAIN,
  'nodemon.json': /"exec"\s*:\s*"([^"]+)/g,
  'ecosystem.config.js': PM2_SCRIPT,
  'ecosystem.config.cjs': PM2_SCRIPT,
  'ecosystem.config.json': PM2_SCRIPT,
  Procfile: /^web:(.+)/gm,
  Dockerfile: /^CMD(.+)/gm,
};

/** The files that a project says it runs, in groups of falling trust. Within a group, none comes first. */
export function declaredEntries(folder: string): string[][] {
  const manifest = readJson(join(folder, 'package.json'));
  const scripts = valueAt(manifest, 'scripts');
  const runBy = (command = ''): string[] => filesRunBy(command, folder, scripts);
  const byScripts = (name: RegExp): string[] =>
    keysAt(scripts)
      .filter((key) => name.test(key))
      .flatMap((key) => runBy(textAt(scripts, key)));
  const mentioned = Object.entries(MENTIONS).map(([file, pattern]) =>
    [...readText(join(folder, file)).matchAll(pattern)].flatMap(([, text = '']) => runBy(`node ${text}`)),
  );

  return [
    byScripts(/^start$/),
    nestEntries(folder),
    nxEntries(folder, readJson(join(folder, 'project.json')) ?? valueAt(manifest, 'nx')),
    byScripts(/^(dev|develop|serve|server|start:(dev|prod))$/),
    ...mentioned,
    byScripts(/^(start|dev|serve)[:-]|[:-](start|dev|serve)$/),
  ];
}

/** The application of nest-cli.json, or in monorepo mode every one. */
function nestEntries(folder: string): string[] {
  const config = readJson(join(folder, 'nest-cli.json'));
  if (config === undefined) return [];
  const applications = keysAt(config, 'projects')
    .map((name) => valueAt(config, 'projects', name))
    .filter((project) => textAt(project, 'type') !== 'library');
  return [config, ...applications].flatMap((project) => {
    const path = join(textAt(project, 'sourceRoot') ?? 'src', textAt(project, 'entryFile') ?? 'main');
    return sourceOf(folder, path) ?? [];
  });
}

function nxEntries(folder: string, project: unknown): string[] {
  const main = textAt(project, 'targets', 'build', 'options', 'main');
  if (main === undefined) return [];
  let workspace = folder;
  while (!isFile(join(workspace, 'nx.json')) && workspace !== dirname(workspace))
    workspace = dirname(workspace);
  const entry = sourceOf(workspace, main.replace('{workspaceRoot}', '.').replace('{projectRoot}', folder));
  return [entry ?? sourceOf(folder, main) ?? []].flat();
}
