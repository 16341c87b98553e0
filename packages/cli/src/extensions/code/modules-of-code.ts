import type { Module } from '@x/core';
import { isTypeScript } from '@x/loader/internal';
import type { FunctionReader } from '@x/source-reader/internal';
import { didYouMean } from '../../text/did-you-mean';
import { isMapping } from '../data/data-fields';
import { withDetails } from '../data/module-details';
import type { Meta } from '../data/read-meta';
import type { Extension, ExtensionFile, Warn } from '../extension';
import { idOf } from '../id-of';
import { functionModules } from './function-modules';
import { isModuleObject, objectModule } from './object-module';

export interface CodeFile extends ExtensionFile, Meta {
  exports: unknown;
}

type Export = readonly [name: string, value: unknown];

/** The modules among a file's exports. Its functions count only where it has no module of another kind. */
export function modulesOfCode(file: CodeFile, readFunction: FunctionReader, warn: Warn): Extension {
  const exports = chosenExports(file);
  const defined = new Set(exports.flatMap(([, value]) => [value].flat()).filter(isDefined));
  const object = soleObject(exports);
  const modules = [
    ...[...defined].map((module) => withDetails(module, file.details)),
    ...(object ? [objectModule(object, idOf(file.segments), file.details)] : []),
  ];
  if (modules.length) return { modules, hooks: object };

  const [className] = exports.find(([, value]) => isModuleObject(prototypeOf(value))) ?? [];
  if (className) throw new Error(`Its export ${className} is a class. Export an instance of it.`);
  const functions = exports.filter((each): each is [string, () => unknown] => isPlainFunction(each[1]));
  if (functions.length && isTypeScript(file.path)) {
    return { modules: functionModules(functions, file, readFunction, warn) };
  }
  throw new Error(
    'It exports no module: no object with execute, result of defineModule, or function in TypeScript. ' +
      'If it only serves other files, start its name with _.',
  );
}

function chosenExports({ exports, exportName, metaFiles }: CodeFile): Export[] {
  const all = namedExports(exports);
  if (exportName === undefined) return all;
  const chosen = all.filter(([name]) => name === exportName);
  if (chosen.length) return chosen;
  const names = all.map(([name]) => name);
  throw new Error(
    `It does not export ${exportName}, the entry_point in ${metaFiles.join()}.${didYouMean(exportName, names)}`,
  );
}

/** `module.exports = …` is the default export. A file that was compiled to CommonJS keeps its own. */
function namedExports(exports: unknown): Export[] {
  return isMapping(exports) && !isModuleObject(exports) ? Object.entries(exports) : [['default', exports]];
}

function soleObject(exports: readonly Export[]) {
  const matching = exports.filter(([, value]) => isModuleObject(value) && !isDefined(value));
  const preferred = matching.find(([name]) => name === 'default');
  if (!preferred && new Set(matching.map(([, value]) => value)).size > 1) {
    const names = matching.map(([name]) => name).join(', ');
    throw new Error(
      `It exports several modules (${names}). Make one the default, name an entry_point, or use defineModule.`,
    );
  }
  return [(preferred ?? matching[0])?.[1]].find(isModuleObject);
}

/** By its shape, since the file may use its own copy of `@x/core`. */
function isDefined(value: unknown): value is Module {
  return isModuleObject(value) && 'validateInputs' in value && typeof value.validateInputs === 'function';
}

function prototypeOf(value: unknown): unknown {
  return typeof value === 'function' ? value.prototype : undefined;
}

function isPlainFunction(value: unknown): boolean {
  return typeof value === 'function' && !/^class\b/.test(Function.prototype.toString.call(value));
}
