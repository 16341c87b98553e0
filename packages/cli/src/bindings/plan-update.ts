import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ModuleError } from '@x/core';
import type { Binding, Bindings } from '@x/scanner';
import { bindingsIn, readBindingFiles, type BindingFile, type BindingMatch } from '@x/scanner/internal';
import { CliError } from '../cli-error';
import { MODULE_NAME, type Format } from './binding-directory';
import { listChanges, type Change } from './compare/list-changes';
import type { BindingDocument } from './formats/binding-document';
import { typescriptDocument } from './formats/typescript-document';
import { newYamlFile, yamlDocument } from './formats/yaml-document';
import { unstamped } from './merge/last-scan';
import { reconcile } from './merge/reconcile';
import type { FileChange } from './write-files';

/** What a scan found. */
export interface Found {
  framework: string;
  bindings: readonly Binding[];
  match: (binding: Binding) => BindingMatch;
}

/** What it takes to bring a directory's bindings up to date. Nothing is written yet. */
export interface Update {
  files: FileChange[];
  changes: Change[];
  /** All bindings, as they will be. */
  bindings: Binding[];
  warnings: string[];
}

export function planUpdate(format: Format, dir: string, found: Found): Update {
  return format === 'ts' ? planModuleUpdate(dir, found) : planYamlUpdate(dir, found);
}

function planYamlUpdate(dir: string, found: Found): Update {
  if (existsSync(dir) && !statSync(dir).isDirectory())
    throw new CliError(`${dir} is a file, not a directory.`);
  const files = existsSync(dir) ? readBindingFiles(dir) : [];
  // A file that would not load is not written over.
  bindingsIn(files);
  const { added, ...update } = plan(files.map(yamlDocument), found);
  const taken = new Set(files.map(({ path }) => path.toLowerCase()));
  const created = added.map((binding) => {
    // Windows takes `aux.list.binding.yaml` for a device.
    const stem = join(dir, binding.module_id.replace(/^(con|prn|aux|nul|com\d|lpt\d)\b/, '_$&'));
    let path = `${stem}.binding.yaml`;
    for (let count = 2; taken.has(path.toLowerCase()); count++) path = `${stem}-${count}.binding.yaml`;
    return { path, text: newYamlFile(binding) };
  });
  return { ...update, files: [...update.files, ...created] };
}

/** Edits in the directory's YAML files reach the module too. */
function planModuleUpdate(dir: string, found: Found): Update {
  const path = join(dir, MODULE_NAME);
  const value = { bindings: planYamlUpdate(dir, found).bindings };
  const all = bindingsIn([inMemory(path, value)]).map(unstamped);
  const bindings = all.filter((binding) => typeof found.match(binding) === 'number');
  const warnings = all
    .filter((binding) => found.match(binding) === 'code')
    .map(
      ({ module_id: id }) =>
        `${id} is left out, since a bundle cannot load its target. Pass it in \`modules\`.`,
    );
  const { added, ...update } = plan([readModule(path, found.framework)], { ...found, bindings });
  return { ...update, warnings };
}

/** What a generated module exports, read without running it. */
export function moduleBindings(path: string): Bindings {
  return { spec_version: '1.0', bindings: readModule(path).entries.map(({ binding }) => binding) };
}

function readModule(path: string, framework = ''): BindingDocument {
  const document = typescriptDocument(path, framework);
  bindingsIn([inMemory(path, { bindings: document.entries.map(({ binding }) => binding) })]);
  return document;
}

function inMemory(path: string, value: Bindings): BindingFile {
  const faultAt: BindingFile['faultAt'] = (keys, message) =>
    new ModuleError('BINDING_FILE_INVALID', `${path}, at ${keys.join('.')}: ${message}`);
  return { path, text: '', value, faultAt };
}

function plan(documents: readonly BindingDocument[], found: Found): Update & { added: Binding[] } {
  const reconciled = reconcile(
    documents.flatMap(({ entries }) => entries),
    found.bindings,
    found.match,
  );
  const { revisions, added } = reconciled;
  const files = documents.flatMap((document) => {
    const rendered = document.render(
      document.entries.map((entry) => revisions.get(entry) ?? entry),
      added,
    );
    if (rendered === document.text) return [];
    const text = document.text.includes('\r\n') ? rendered?.replace(/\r?\n/g, '\r\n') : rendered;
    return [{ path: document.path, text }];
  });
  const kept = [...revisions.values()].flatMap(({ binding }) => binding ?? []);
  return { files, changes: listChanges(reconciled), bindings: [...kept, ...added], warnings: [], added };
}
