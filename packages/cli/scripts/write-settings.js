// Rewrites the config file's JSON Schema and the tables of docs/settings.md. It reads the source, and needs no build.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { transformFileSync } = require('@swc/core');

require.extensions['.ts'] = (module, file) => {
  const options = { swcrc: false, jsc: { target: 'es2022' }, module: { type: 'commonjs' } };
  module._compile(transformFileSync(file, options).code, file);
};
const { configSchemaText } = require('../src/config/reference/config-schema');
const { withSettingTables } = require('../src/config/reference/settings-page');

const page = join(__dirname, '../../../docs/settings.md');
writeFileSync(page, withSettingTables(readFileSync(page, 'utf8')));
writeFileSync(join(__dirname, '../config.schema.json'), configSchemaText());
