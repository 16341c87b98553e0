import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineModule } from '@x/core';
import { readDataFile } from '@x/core/internal';
import { keyOf } from '../../settings/config-key';
import { SETTING_ROWS } from '../../settings/settings';
import { configSchemaText } from './config-schema';
import { withSettingTables } from './settings-page';

const read = (path) => readFileSync(join(__dirname, '../../..', path), 'utf8').replaceAll('\r\n', '\n');

test('the schema and the manual are up to date; if not, run: npm run settings', () => {
  expect(read('config.schema.json')).toBe(configSchemaText());
  const page = read('../../docs/settings.md');
  expect(page).toBe(withSettingTables(page));
});

test('no two settings share a key or a variable', () => {
  const names = ['apps', ...SETTING_ROWS.flatMap(([name, { variable }]) => [keyOf(name), variable])];
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});

test('the schema takes the kept samples, and refuses mistakes', async () => {
  const inputSchema = { ...JSON.parse(configSchemaText()), type: 'object' };
  const { validateInputs } = defineModule({
    id: 'config',
    description: 'A file',
    inputSchema,
    execute: () => ({}),
  });
  for (const name of ['x-scan.yaml', 'several-apps.yaml']) {
    const { value } = readDataFile(join(__dirname, '../fixtures', name));
    expect((await validateInputs(value)).issues).toBeUndefined();
  }
  for (const mistake of [
    { prot: 1 },
    { port: 'x' },
    { transport: 'http' },
    { apps: [{ entry: 'a', port: 1 }] },
  ]) {
    expect((await validateInputs(mistake)).issues).toBeDefined();
  }
});
