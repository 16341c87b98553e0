import { dirname } from 'node:path';
import { defineModule } from '@x/core';
import { AMOUNT, DataFields, MAPPING, TEXT } from '../data/data-fields';
import { readDetails } from '../data/module-details';
import type { Extension, ExtensionFile, Warn } from '../extension';
import { idOf } from '../id-of';
import { readPassedVariables } from './child-environment';
import { readCommand } from './read-command';
import { runExecutable } from './run-executable';

const DEFAULT_MAX_OUTPUT_BYTES = 10 * 1024 * 1024;

/** Makes the module that a `module.json` describes. Nothing is run until it is called. */
export function loadExecutable({ path, segments }: ExtensionFile, warn: Warn): Extension {
  const folder = dirname(path);
  const fields = DataFields.read(path);
  const name = fields.optional('name', TEXT);
  const executable = {
    id: idOf(name === undefined ? segments : [name]),
    folder,
    command: readCommand(fields, folder),
    variables: readPassedVariables(fields),
    maxOutputBytes: fields.optional('max_output_bytes', AMOUNT) ?? DEFAULT_MAX_OUTPUT_BYTES,
  };
  const module = defineModule({
    id: executable.id,
    description: fields.required('description', TEXT),
    inputSchema: fields.optional('input_schema', MAPPING),
    outputSchema: fields.optional('output_schema', MAPPING),
    ...readDetails(fields, warn),
    execute: (inputs, context) => runExecutable(executable, inputs, context),
  });
  return { modules: [module] };
}
