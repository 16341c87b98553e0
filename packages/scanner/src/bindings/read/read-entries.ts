import { dirname, resolve } from 'node:path';
import { ModuleError, toolNameOf } from '@x/core';
import { readDataFile } from '@x/core/internal';
import type { ScanWarning } from '../../adapter';
import type { Binding, Bindings } from '../../binding';
import { idOfName } from '../../naming/id-word';
import { targetOf, type CodeTarget, type RouteTarget } from '../target-of';
import { bindingsShape, schemasShape } from './bindings-shape';
import { INVALID, readBindingFiles, type BindingFile } from './read-binding-files';
import type { Fault, KeyPath } from './shape';

/** A binding that has been checked, with its `schema_ref` read. */
export interface Entry {
  binding: Binding;
  target: RouteTarget | CodeTarget;
  /** What its paths are relative to. */
  folder: string;
  /** Names the file and the line of one of its keys. */
  fault: (key: string, message: string, code?: string) => Error;
}

export interface Entries {
  entries: Entry[];
  warnings: ScanWarning[];
}

/** A directory or a file, its files once they are parsed, or what a generated module exports. */
export type BindingSource = string | Bindings | readonly BindingFile[];

const ID = /^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*$/;
const TARGET_FORMS = 'Write GET /path, ./file:name, ./file:Class.method or Class.method.';

export function readEntries(source: BindingSource): Entries {
  const warnings: ScanWarning[] = [];
  const entries = filesOf(source).flatMap((file) => entriesOf(file, (message) => warnings.push({ message })));
  const firsts = new Map<string, Entry>();
  for (const entry of entries) {
    const id = entry.binding.module_id;
    const first = firsts.get(id)?.fault('module_id', 'It is first used here.').message;
    if (first)
      throw entry.fault('module_id', `Two bindings have the ID ${id}.\n${first}`, 'DUPLICATE_MODULE_ID');
    firsts.set(id, entry);
  }
  return { entries, warnings };
}

/**
 * Checks bindings, and gives them with each `schema_ref` read. An error names the file and the line.
 *
 * @example
 * bindingsIn('bindings').map(({ module_id }) => module_id);
 */
export function bindingsIn(source: BindingSource): Binding[] {
  return readEntries(source).entries.map(({ binding }) => binding);
}

function filesOf(source: BindingSource): readonly BindingFile[] {
  if (Array.isArray(source)) return source as BindingFile[];
  if (typeof source !== 'string') {
    const faultAt = (path: KeyPath, message: string): ModuleError =>
      new ModuleError(
        INVALID,
        `The bindings option${path.length ? `, at ${path.join('.')}` : ''}: ${message}`,
      );
    return [{ path: 'bindings', value: source, text: '', faultAt }];
  }
  const files = readBindingFiles(source);
  if (files.length) return files;
  throw new ModuleError(
    INVALID,
    `${source}: It has no *.binding.yaml file. x-scan --output yaml writes them.`,
  );
}

function entriesOf({ path, value, faultAt }: BindingFile, warn: (message: string) => void): Entry[] {
  if (value === undefined) return [];
  const faultIn: Fault = (at, message, code = INVALID) => new ModuleError(code, faultAt(at, message).message);
  const { spec_version, bindings } = bindingsShape(value, [], faultIn) as Bindings;
  if (!spec_version) warn(faultAt([], 'It has no spec_version, and is read as "1.0".').message);

  return bindings.map((given, index) => {
    const fault: Entry['fault'] = (key, message, code) => faultIn(['bindings', index, key], message, code);
    const target = targetOf(given);
    if (!target)
      throw fault('target', `${given.target} is no target. ${TARGET_FORMS}`, 'BINDING_INVALID_TARGET');

    // apcore's Hono adapter leaves the hyphens and capitals of a path in an ID.
    const id = ID.test(given.module_id) ? given.module_id : idOfName(given.module_id);
    if (!id || id.length > 192) throw fault('module_id', 'An ID has 1 to 192 characters, as in math.add.');
    if (id !== given.module_id)
      warn(fault('module_id', `${given.module_id} is no ID, so it is ${id}.`).message);
    const alias = given.display?.mcp?.alias;
    if (alias && alias !== toolNameOf(id)) {
      warn(
        fault('display', `The tool is ${toolNameOf(id)}, not ${alias}. To rename it, change module_id.`)
          .message,
      );
    }
    const folder = dirname(path);
    return { binding: { ...withSchemas(given, folder, fault), module_id: id }, target, folder, fault };
  });
}

function withSchemas({ schema_ref, ...binding }: Binding, folder: string, fault: Entry['fault']): Binding {
  const modes = Object.entries({
    input_schema: binding.input_schema ?? binding.output_schema,
    schema_ref,
    auto_schema: binding.auto_schema,
  }).flatMap(([key, given]) => (given ? [key] : []));
  if (modes[1]) {
    throw fault(
      modes[1],
      `${modes.join(' and ')} exclude each other. Keep one.`,
      'BINDING_SCHEMA_MODE_CONFLICT',
    );
  }
  if (binding.output_schema && !binding.input_schema)
    throw fault('output_schema', 'input_schema is missing.');
  if (!schema_ref) return binding;
  try {
    const { value, faultAt } = readDataFile(resolve(folder, schema_ref));
    const { input_schema, output_schema } = schemasShape(value, [], faultAt) as Binding;
    return { ...binding, input_schema, output_schema };
  } catch (error) {
    throw fault('schema_ref', `Its schema_ref cannot be used. ${(error as Error).message}`);
  }
}
