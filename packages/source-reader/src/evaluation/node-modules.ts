import { readdirSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { readText } from '../project/import-resolver';
import { filePathOf } from './built-ins';
import { callValue } from './calls';
import type { Evaluation } from './evaluation';
import { dig, fromPlain } from './members';
import {
  choice,
  Closure,
  derive,
  Native,
  natives,
  ObjectValue,
  UNKNOWN,
  type Behaviour,
  type Opaque,
  type Value,
} from './values';

/** What a look at the disk costs of the allowed steps. */
const DISK_STEPS = 50;

/** The parts of Node's own modules with which an app finds its route files. Nothing is ever written. */
export function nodeModule(opaque: Opaque, run: Evaluation): ObjectValue | undefined {
  const create = (members: Record<string, Value>): ObjectValue =>
    Object.assign(new ObjectValue(members), { prototype: opaque });
  switch (opaque.origin) {
    case 'path':
    case 'path/posix':
      return create({ ...pathMembers(path, run), posix: create(pathMembers(path.posix, run)) });
    case 'fs':
    case 'fs/promises':
    case 'fs-extra':
      return create({ ...fileMembers(run), promises: create(fileMembers(run)) });
    case 'url':
      return create({ ...natives(URL_FUNCTIONS), URL: run.global('URL') });
    case 'module':
      return create(
        natives({ createRequire: () => new Native(([name], { node }) => run.modules.require(name, node)) }),
      );
    case 'process':
      return run.global('process') as ObjectValue;
    default:
      return undefined;
  }
}

const URL_FUNCTIONS: Record<string, Behaviour> = {
  fileURLToPath: ([url]) => filePathOf(url) ?? UNKNOWN,
  pathToFileURL: ofTexts((file) => {
    const { href } = pathToFileURL(file);
    return new ObjectValue({ href, toString: new Native(() => href) });
  }),
};

function ofTexts(operation: (...texts: string[]) => Value): Behaviour {
  return (args) =>
    derive(args, (...known) =>
      known.length && known.every((each) => typeof each === 'string') ? operation(...known) : UNKNOWN,
    );
}

function pathMembers(from: path.PlatformPath, run: Evaluation): Record<string, Value> {
  const absolute = (...parts: string[]): string => from.resolve(run.modules.projectFolder, ...parts);
  return {
    sep: from.sep,
    ...natives({
      join: ofTexts((...parts) => from.join(...parts)),
      resolve: ofTexts(absolute),
      relative: ofTexts((start, end = '') => from.relative(absolute(start), absolute(end))),
      normalize: ofTexts((file) => from.normalize(file)),
      dirname: ofTexts((file) => from.dirname(file)),
      basename: ofTexts((file, ending) => from.basename(file, ending)),
      extname: ofTexts((file) => from.extname(file)),
      parse: ofTexts((file) => fromPlain(from.parse(file))),
    }),
  };
}

function fileMembers(run: Evaluation): Record<string, Value> {
  const reading =
    (read: (file: string, options: Value) => Value): Behaviour =>
    ([given, options, ...rest], call) => {
      run.step(DISK_STEPS);
      const file = filePathOf(given);
      let result: Value = UNKNOWN;
      try {
        if (file !== undefined) result = read(path.resolve(run.modules.projectFolder, file), options);
      } catch {
        // The app may make the file before it reads it.
      }
      const callback = [options, ...rest].find((each) => each instanceof Closure);
      return callback ? callValue(callback, [null, result], call) : result;
    };
  const readdir = reading(listFolder);
  const stat = reading((file) => describeFile(statSync(file)));
  const readFile = reading((file) => (/\.(json|ya?ml)$/.test(file) ? (readText(file) ?? UNKNOWN) : UNKNOWN));
  const existsSync = reading((file) => !!statSync(file, { throwIfNoEntry: false }) || choice(false));
  const both = Object.entries({ readdir, stat, lstat: stat, readFile }).flatMap(([name, behaviour]) =>
    [name, `${name}Sync`].map((each) => [each, behaviour] as const),
  );
  return natives({ ...Object.fromEntries(both), existsSync });
}

function listFolder(folder: string, options: Value): Value {
  const withTypes = dig(options, 'withFileTypes') === true;
  return listFiles(folder, dig(options, 'recursive') === true).map((name) => {
    if (!withTypes) return name;
    const file = path.join(folder, name);
    return describeFile(statSync(file), {
      name: path.basename(file),
      parentPath: path.dirname(file),
      path: path.dirname(file),
    });
  });
}

const MAX_LISTED = 5000;

/** The names in a folder, and with `isDeep` those below it, but for installed packages. */
export function listFiles(folder: string, isDeep: boolean): string[] {
  const names: string[] = [];
  const folders = [''];
  for (const inner of folders) {
    for (const entry of readdirSync(path.join(folder, inner), { withFileTypes: true })) {
      const name = path.join(inner, entry.name);
      if (names.push(name) > MAX_LISTED) throw new RangeError(`${folder} holds too many files`);
      if (isDeep && entry.isDirectory() && !/^(node_modules|\.git)$/.test(entry.name)) folders.push(name);
    }
  }
  return names;
}

function describeFile(stats: Stats, names: Record<string, string> = {}): Value {
  const tests = natives({ isFile: () => stats.isFile(), isDirectory: () => stats.isDirectory() });
  return Object.assign(new ObjectValue({ ...names, ...tests }), { prototype: UNKNOWN });
}
