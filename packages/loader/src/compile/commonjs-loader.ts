import Module from 'node:module';

export interface LoadingModule extends Module {
  _compile: (this: LoadingModule, code: string, file: string, format?: string) => unknown;
  load: (this: LoadingModule, file: string) => void;
}

type Parent = { filename?: string | null } | null | undefined;

interface CommonJsLoader {
  prototype: LoadingModule;
  _extensions: Record<string, (module: LoadingModule, file: string) => void> & {
    '.js': (module: LoadingModule, file: string) => void;
  };
  _resolveFilename: (request: string, parent: Parent, ...rest: unknown[]) => string;
  _load: (request: string, parent: Parent, isMain?: boolean, ...rest: unknown[]) => unknown;
}

/**
 * The private side of `require`. Node 20 has no public way to change how it resolves and compiles,
 * and no version has one to run a second file as the main module.
 */
export const commonJsLoader = Module as unknown as CommonJsLoader;
