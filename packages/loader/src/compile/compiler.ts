import type { ModuleFormat } from './source-kind';
import type { CompilerOptions } from './tsconfig-of';

export interface CompileRequest {
  file: string;
  source: string;
  format: ModuleFormat;
  options: CompilerOptions;
}

export interface Compiled {
  code: string;
  /** The source map, as JSON. */
  map: string;
}

/**
 * What `tsc` records of a type in decorator metadata, each spelled as a type that swc records alike.
 * A class is recorded as itself.
 */
export type Metadata =
  'string' | 'number' | 'boolean' | 'bigint' | 'symbol' | 'void' | 'any' | 'any[]' | 'Function' | 'class';

/** Asks what a name stands for: one that a file exports, or else one that it uses. */
export interface Question {
  file: string;
  name: string;
  isExport: boolean;
  /** Ask for the metadata too, which may take the checker. */
  asType: boolean;
}

/** `inlined`: a `declare const enum`, whose members only `tsc` can fill in. `unknown`: not found by syntax. */
export interface Meaning {
  kind: 'value' | 'type' | 'inlined' | 'unknown';
  metadata?: Metadata;
}
