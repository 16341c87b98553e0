import type { Warn } from '../extension';
import { DataFields, TEXT } from './data-fields';
import { readDetails, type ModuleDetails } from './module-details';

export interface Meta {
  /** The one export to load. */
  exportName?: string;
  details: ModuleDetails;
}

/** Reads the `_meta.yaml` beside a file of code, if there is one. */
export function readMeta([file, second]: readonly string[], warn: Warn): Meta {
  if (file === undefined) return { details: {} };
  if (second !== undefined) throw new Error(`Both ${file} and ${second} describe it. Keep one.`);
  const fields = DataFields.read(file);
  // apcore writes it as `file:export`.
  const exportName = fields.optional('entry_point', TEXT)?.split(':').at(-1)?.trim();
  // It shows a name and orders loading by dependencies. Here an ID is the name, and calls are looked up when made.
  const name = fields.optional('name', TEXT);
  const dependencies = fields.optional('dependencies', { expected: 'a list', fits: Array.isArray });
  const details = readDetails(fields, warn);
  const metadata = { ...(name && { name }), ...(dependencies && { dependencies }), ...details.metadata };
  return { exportName, details: { ...details, metadata } };
}
