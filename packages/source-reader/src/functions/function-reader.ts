import type { Example, Inputs, JsonSchema, ModuleContext } from '@x/core';
import type * as reading from './read-functions';

/** What a function's signature and doc comment say, in the terms of a module. */
export interface FunctionFacts {
  /** Nothing where the function has no doc comment. */
  description: string | undefined;
  inputSchema: JsonSchema;
  /** Present where the function declares a return type that says something. */
  outputSchema: JsonSchema | undefined;
  examples: Example[];
  /** The text of the comment's tags, by their names in lower case. */
  docTags: ReadonlyMap<string, string>;
  /** The arguments of a call with these inputs. */
  argumentsOf: (inputs: Inputs, context: ModuleContext) => unknown[];
  /** Why no call can be made from JSON, if none can. */
  obstacle: string | undefined;
}

/** Gives the facts of one export, or nothing where its type is not that of a function. */
export type FunctionReader = (file: string, exportName: string) => FunctionFacts | undefined;

/**
 * Reads the functions that these TypeScript files export. The compiler is loaded at the first question,
 * none of the source is run, and type errors do not stop it.
 *
 * @example
 * const read = functionReader(['/project/math.ts']);
 * read('/project/math.ts', 'add')?.inputSchema; // { type: 'object', properties: { a: …, b: … } }
 */
export function functionReader(files: readonly string[]): FunctionReader {
  let read: FunctionReader | undefined;
  return (file, exportName) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the compiler is loaded only for a function
    read ??= (require('./read-functions') as typeof reading).readFunctions([file, ...files]);
    return read(file, exportName);
  };
}
