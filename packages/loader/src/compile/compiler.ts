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
