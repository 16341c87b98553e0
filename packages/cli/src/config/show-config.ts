import { relative } from 'node:path';
import { keyOf } from '../settings/config-key';
import { decidersOf, type Given } from '../settings/resolve-settings';
import type { Setting } from '../settings/setting';
import { SETTING_ROWS } from '../settings/settings';
import { printableJson, printableLine } from '../text/printable';
import { renderTable } from '../text/render-table';
import type { Configuration, Resolved } from './configure';
import { isMapping } from './read-data';

interface Row {
  key: string;
  value: unknown;
  origin: string;
}

const MASK = '***';

/** Each setting's value and where it came from, as a table or as JSON. No secret is in either. */
export function showConfig(configuration: Configuration): string {
  const file = configuration.file && relative('.', configuration.file);
  const shared = rowsOf(configuration, SETTING_ROWS);
  const apps = (configuration.apps ?? []).map((app) =>
    rowsOf(
      app,
      SETTING_ROWS.filter(([name]) => app.own.has(name)),
    ),
  );
  if (configuration.settings.json) {
    return printableJson({ file: file ?? null, settings: byKey(shared), apps: apps.map(byKey) });
  }

  const ofApps = apps.flatMap((rows, index) =>
    rows.map((row) => ({ ...row, key: `apps[${index}].${row.key}` })),
  );
  const isDefault = ({ origin }: Row): number => Number(origin === 'default');
  const table = renderTable(
    [...shared, ...ofApps].sort((a, b) => isDefault(a) - isDefault(b)),
    [
      { title: 'SETTING', text: ({ key }) => key },
      { title: 'ORIGIN', text: ({ origin }) => origin },
      { title: 'VALUE', text: ({ value }) => (typeof value === 'string' ? value : JSON.stringify(value)) },
    ],
    { width: undefined, paintTitle: (title) => title },
  );
  return `${file ? `Config file: ${printableLine(file)}` : 'No config file.'}\n\n${table.join('\n')}\n`;
}

function rowsOf({ settings, layers }: Resolved, rows: typeof SETTING_ROWS): Row[] {
  return rows.map(([name, setting]) => {
    const key = keyOf(name);
    const given = decidersOf(name, setting, layers);
    const origins = new Set(given.map(({ origin }) => origin.replace(`: ${key}`, '')));
    const value = shown(settings[name], setting, given[0]);
    return { key, value, origin: [...origins].join(', ') || 'default' };
  });
}

function shown(value: unknown, { secret, type }: Setting, given: Given | undefined): unknown {
  if (value === undefined) return null;
  if (secret) {
    return type.merges && isMapping(value)
      ? Object.fromEntries(Object.keys(value).map((key) => [key, MASK]))
      : MASK;
  }
  // An option may count in another unit than its flag does.
  if (typeof value === 'number') return Number(given?.texts.at(-1)) || value;
  return Array.isArray(value) ? value.map(withoutCredentials) : withoutCredentials(value);
}

/** A URL may hold a password, or a key in its query. */
function withoutCredentials(value: unknown): unknown {
  if (typeof value !== 'string' || !/^[a-z][\w+.-]*:\/\//i.test(value)) return value;
  return value.replace(/\/\/.*@/s, `//${MASK}@`).replace(/\?.+/s, `?${MASK}`);
}

function byKey(rows: readonly Row[]): Record<string, Omit<Row, 'key'>> {
  return Object.fromEntries(rows.map(({ key, ...row }) => [key, row]));
}
