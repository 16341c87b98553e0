import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as swc from '@swc/core';
import ts from 'typescript';

const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'x-scan-')));
afterAll(() => fs.rmSync(root, { recursive: true }));

function writeProject(files, options = {}) {
  const folder = fs.mkdtempSync(join(root, 'app-'));
  const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true, ...options };
  for (const [name, text] of Object.entries({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...files,
  })) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** As in a new run of the command, which has only the disk cache. */
function compileAnew(file, loadCompiler = (compiler) => compiler) {
  let code;
  jest.resetModules();
  jest.isolateModules(() => {
    jest.doMock('typescript', () => loadCompiler(ts));
    jest.doMock('@swc/core', () => loadCompiler(swc));
    code = require('./compile-source').compileSource(file, 'commonjs').code;
  });
  return code;
}

/** Runs what `compile` makes of main.ts. Gives the metadata that it records, and what it requires, in order. */
function observe(folder, compile) {
  const [metadata, steps] = [[], []];
  const load = (file) => {
    const module = { exports: {} };
    const fakeRequire = (name) => {
      steps.push(name);
      const own = join(dirname(file), `${name}.ts`);
      return fs.existsSync(own) ? load(own) : { Service: class Service {}, Ids: { Id: class Id {} } };
    };
    const record = (key, value) => {
      metadata.push(`${key} ${[value].flat().map((each) => each?.name)}`);
      return () => undefined;
    };
    const parameters = {
      require: fakeRequire,
      module,
      exports: module.exports,
      Reflect: { metadata: record },
      steps,
    };
    new Function(...Object.keys(parameters), compile(file))(...Object.values(parameters));
    return module.exports;
  };
  load(join(folder, 'main.ts'));
  // swc also records that a class is a function.
  return {
    metadata: metadata.filter((each, at) => each !== 'design:type Function' || at !== metadata.length - 2),
    steps,
  };
}

function observeTsc(folder, options = {}) {
  const program = ts.createProgram([join(folder, 'main.ts')], {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2015.d.ts'],
    types: [],
    strict: false,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    ...options,
  });
  return observe(folder, (file) => {
    let code;
    program.emit(program.getSourceFile(file), (_, text) => (code = text));
    return code;
  });
}

const LIBRARY = {
  'types.ts': `
    export class Task {}
    export default class Note {}
    export interface Shape { size: number }
    export interface Callback { (): void }
    export enum Color { Red = 'red' }
    export enum Level { Low, High }
    export enum Shifted { One = 1 << 0 }
    export type Id = string;
    export type Maybe = Id | null;
    export const ROLES = ['admin', 'guest'] as const;
    export type Role = (typeof ROLES)[number];
    export type Tasks = Task[];
    export type SameTask = Task;
    export const Size = { Small: 1 } as const;
    export type Size = (typeof Size)[keyof typeof Size];`,
  'only-types.ts': `export interface Row { id: string } export type Count = number; export class Hidden {}`,
  'barrel.ts': `export * from './types'; export { Row as Line } from './only-types'; export type { Hidden } from './only-types';`,
  'node_modules/assigned/index.d.ts': `declare namespace lib { class Service {} interface Reply {} type Name = string } export = lib;`,
  'node_modules/ambient/index.d.ts': `declare module 'ambient' { export namespace Ids { class Id {} } export type Key = number }`,
  'node_modules/inlined/index.d.ts': `export declare const enum Code { Ok = 200 }`,
};
const IMPORTS = `
  import Note, * as all from './types';
  import { Task, Shape, Callback, Color, Level, Shifted, Id, Maybe, Role, Tasks, SameTask, Size, Line, Hidden } from './barrel';
  import type { Task as TaskType } from './types';
  import { Count } from './only-types';
  import { Service, Reply, Name } from 'assigned';
  import { Ids, Key } from 'ambient';
  const mark: any = () => undefined;
  type Own = 'a' | 'b';`;
const ANNOTATIONS =
  `Task; Note; Shape; Callback; Color; Color.Red; Level; Shifted; Id; Maybe; Role; Tasks; SameTask; Size;
  Line; Hidden; TaskType; Count; all.Task; all.Level; Service; Reply; Name; Ids.Id; Key; Own; T; U; Date; Promise<Id>;
  Record<string, Id>; ReadonlyArray<Id>; readonly Id[]; [Id]; string | null; Task | undefined; Color | 'blue'; Id | number;
  (Level); -1; true; \`a\${Id}\`; () => void; { a: Id }; keyof Shape; typeof mark; unknown; Task & Shape`.split(
    ';',
  );

test.each([{ strict: false }, { strict: true }])('records the metadata that tsc does, with %j', (options) => {
  const fields = ANNOTATIONS.map((type, index) => `@mark field${index}: ${type};`).join('\n');
  const main = `${IMPORTS}
    @mark class Sample<T, U extends Id> {
      ${fields}
      constructor(task: Task, private color: Color) {}
      @mark async run(level: Level, ...rest: Id[]): Promise<Count> { return 1; }
      @mark count(): Count { return 1; }
      @mark set role(value: Role) {}
      unmarked(count: Count) {}
    }`;
  const folder = writeProject({ ...LIBRARY, 'main.ts': main }, options);
  const [ours, theirs] = [observe(folder, compileAnew), observeTsc(folder, options)];
  const label = ({ metadata }) => metadata.map((each, index) => `${ANNOTATIONS[index] ?? index}: ${each}`);
  expect(label(ours)).toEqual(label(theirs));
  expect(ours.metadata.length).toBeGreaterThan(ANNOTATIONS.length);
  expect(ours.steps).toEqual(theirs.steps);
});

test.each([
  [
    'code before an import',
    `steps.push('first'); import './types'; if (steps) steps.push('second'); import './only-types';`,
  ],
  ["a package's const enum", `import { Code } from 'inlined'; steps.push(Code.Ok);`],
  [
    'an export of a type',
    `import { Row } from './only-types'; export { Row }; export { Reply } from 'assigned'; import './types';`,
  ],
  ['a byte order mark', `\uFEFFimport { Task } from './types'; steps.push(Task.name);`],
])('runs the same steps as tsc with %s', (_, main) => {
  const folder = writeProject({ ...LIBRARY, 'main.ts': main });
  const { steps } = observe(folder, compileAnew);
  expect(steps).toEqual(observeTsc(folder).steps);
  expect(steps).not.toEqual([]);
});

describe('the cache', () => {
  const main = `import { Id } from './id'; const mark: any = () => undefined; class Task { @mark id: Id | null; }`;

  test('gives a second run the same code without a compiler', () => {
    const folder = writeProject({ 'main.ts': main, 'id.ts': `export type Id = string;` });
    const run = () => {
      const loadCompiler = jest.fn((compiler) => compiler);
      return [compileAnew(join(folder, 'main.ts'), loadCompiler), loadCompiler.mock.calls.length];
    };
    const [[code, loaded], second] = [run(), run()];
    expect([loaded, second]).toEqual([2, [code, 0]]);
  });

  test.each([
    ['the file', 'main.ts', main.replace('Id | null', 'boolean'), 'Boolean'],
    ['a type that it imports', 'keys/key.ts', `export type Key = number;`, 'Number'],
    ['which file an import leads to', 'id.ts', `export class Id {}`, 'Id'],
    [
      'the tsconfig',
      'tsconfig.json',
      '{"compilerOptions":{"experimentalDecorators":true,"emitDecoratorMetadata":true,"strict":true}}',
      'Object',
    ],
  ])('sees a change of %s', (_, changed, text, expected) => {
    const folder = writeProject({
      'main.ts': main,
      'id/index.ts': `import { Key } from '../keys/key'; export type Id = Key;`,
      'keys/key.ts': `export type Key = string;`,
    });
    expect(observe(folder, compileAnew).metadata).toEqual(['design:type String']);
    fs.writeFileSync(join(folder, changed), text);
    expect(observe(folder, compileAnew).metadata).toEqual([`design:type ${expected}`]);
  });
});
