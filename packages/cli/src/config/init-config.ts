import { existsSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { CliError, UsageError } from '../cli-error';
import { findEntry } from '../entry/find-entry';
import { keyOf } from '../settings/config-key';
import { helpOf, plainDefaultOf } from '../settings/help-of';
import { GROUPS_IN_USE, SETTING_ROWS } from '../settings/settings';
import { CONFIG_NAME, configsIn } from './find-config';

const SCHEMA = './node_modules/x-scan/config.schema.json';
const SCHEMA_FROM_GIT = './node_modules/x-scan-workspace/node_modules/x-scan/config.schema.json';

const HEADER = `#
# Settings for x-scan. Flags and XSCAN_ variables beat them; x-scan config --show tells which won.
# Paths start from this file. \${NAME} stands for a variable, which keeps a secret out of it.
`;

const APPS = `# Several apps as one server, in place of entry:
# apps:
#   - entry: services/shop
#     modulePrefix: shop
`;

/** Writes a config file that has every setting as a comment, and gives its name. It replaces nothing. */
export function initConfig(target: string | undefined): string {
  const file = target ?? CONFIG_NAME;
  if (!/\.ya?ml$/i.test(file)) throw new UsageError('--init writes YAML. Give a name that ends in .yaml.');
  const [existing] = target === undefined ? configsIn(resolve()) : [];
  if (existing) throw alreadyThere(relative('.', existing));
  try {
    writeFileSync(file, template(dirname(resolve(file))), { flag: 'wx' });
    return file;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === 'EEXIST' ? alreadyThere(file) : new CliError(`${file} was not written: ${message}`);
  }
}

function alreadyThere(file: string): CliError {
  return new CliError(`${file} already holds settings, and was left as it is.`);
}

function template(folder: string): string {
  const entry = entryFrom(folder);
  const schema = existsSync(resolve(folder, SCHEMA_FROM_GIT)) ? SCHEMA_FROM_GIT : SCHEMA;
  const sections = GROUPS_IN_USE.map((group) => {
    const lines = SETTING_ROWS.filter(([, setting]) => setting.group === group).map(([name, setting]) => {
      if (name === 'entry' && entry) return `entry: ${JSON.stringify(entry)}`;
      const value = plainDefaultOf(setting) ?? '';
      return `${`# ${keyOf(name)}: ${String(value)}`.padEnd(32)} # ${helpOf(name)}`;
    });
    return `# --- ${group}\n${lines.join('\n')}\n`;
  });
  return [`# yaml-language-server: $schema=${schema}`, HEADER, ...sections, APPS].join('\n');
}

/** The one app here, with the slashes that every system reads. */
function entryFrom(folder: string): string | undefined {
  try {
    return relative(folder, findEntry({ cwd: process.cwd() })).replaceAll(sep, '/');
  } catch (error) {
    if (error instanceof CliError) return undefined;
    throw error;
  }
}
