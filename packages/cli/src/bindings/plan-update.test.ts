import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parsePath, scanApp } from '@x/scanner';
import { bindingsIn, matchBindings, toBinding } from '@x/scanner/internal';
import fc from 'fast-check';
import { renderChanges } from './compare/render-changes';
import { moduleBindings, planUpdate } from './plan-update';
import { writeFiles } from './write-files';

let dir;
beforeEach(() => (dir = mkdtempSync(join(tmpdir(), 'x-scan-'))));
afterEach(() => rmSync(dir, { recursive: true }));

const text = { type: 'string' };
const body = (properties, required = []) => ({ body: { type: 'object', properties, required } });
const TASKS = {
  'POST /tasks': { description: 'Add', ...body({ title: { ...text, maxLength: 9 }, note: text }) },
};

function plan(format, markers, options = {}) {
  const routes = Object.entries(markers).map(([line, marker]) => {
    const [method, path] = line.split(' ');
    return { method, path, template: parsePath(path, 'braces'), handlers: [], marker };
  });
  const adapter = { framework: 'hono', precedence: 'order', listRoutes: () => ({ routes }) };
  const bindings = scanApp(adapter, options).modules.map((module) => toBinding(module));
  return planUpdate(format, dir, { framework: 'hono', bindings, match: matchBindings(adapter) });
}

function scan(...given) {
  const { files, changes } = plan(...given);
  writeFiles(files);
  expect(plan(...given).files).toEqual([]);
  return renderChanges(changes);
}

const fileOf = (format) => join(dir, format === 'ts' ? 'index.ts' : 'tasks.create.binding.yaml');
const read = (format) => readFileSync(fileOf(format), 'utf8');
const stored = (format) => (format === 'ts' ? moduleBindings(fileOf(format)).bindings : bindingsIn(dir));

function edit(format, ...pairs) {
  for (const [from, to] of pairs) {
    expect(read(format)).toMatch(from);
    writeFileSync(fileOf(format), read(format).replace(from, to));
  }
}

const EDITS = {
  yaml: [
    ['module_id: tasks.create', 'module_id: todo.add'],
    [
      'description: Add',
      '# Agreed with support\n    description: Add a task\n    annotations: {requires_approval: true}',
    ],
    ['maxLength: 9', 'maxLength: 9 # the column\n          description: Short'],
    ['        note:\n', '        note:\n          # rarely used\n          description: Anything\n'],
    ['    metadata:\n', '    metadata:\n      owner: billing\n'],
    [/$/, '  - {module_id: mine, target: "GET /tasks"}\n'],
  ],
  ts: [
    ['"tasks.create"', "'todo.add'"],
    [
      'description: "Add"',
      '// Agreed with support\n      description: `Add a task`,\n annotations: { requires_approval: true }',
    ],
    ['maxLength: 9', 'maxLength: 9 /* the column */, description: "Short"'],
    ['note: { type', 'note: {\n // rarely used\n description: "Anything", type'],
    ['metadata: {', 'metadata: { owner: "billing",'],
    [/\],\n};/, '{ module_id: "mine", target: "GET /tasks" }],\n};'],
  ],
};

describe.each(['yaml', 'ts'])('a second scan, in %s', (format) => {
  test('keeps edits and updates the rest', () => {
    scan(format, TASKS);
    edit(format, ...EDITS[format]);
    expect(plan(format, { ...TASKS, 'GET /tasks': {} }).changes).toEqual([]);

    const title = { ...text, maxLength: 5 };
    const changes = scan(format, {
      'POST /tasks': { description: 'Create', ...body({ due: text, title }, ['due']) },
      'GET /tasks': {},
    });
    expect(changes).toEqual([
      '~ changed todo.add (POST /tasks)',
      '    input title: maxLength was 9, is 5 [breaks callers]',
      '    input note is gone [breaks callers]',
      '    input due is new, and required [breaks callers]',
      '    description keeps its edit, though the app now says "Create"',
    ]);
    const [binding, mine] = stored(format);
    expect(binding).toMatchObject({
      module_id: 'todo.add',
      description: 'Add a task',
      annotations: { requires_approval: true },
      metadata: { owner: 'billing' },
    });
    const { query, ...fields } = binding.input_schema.properties;
    expect(fields).toEqual({ due: text, title: { ...title, description: 'Short' } });
    expect(mine).toEqual({ module_id: 'mine', target: 'GET /tasks' });
    for (const words of ['Agreed with support', 'the column', 'rarely used', 'Anything'])
      expect(read(format)).toContain(words);
  });

  test('deletes the binding of a route that is gone, unless a person wrote in it', () => {
    scan(format, { ...TASKS, 'GET /old': {}, 'GET /kept': {} });
    edit(format, [/(?=description: "?Add)/, format === 'ts' ? '/* why */ ' : '# why\n    ']);
    expect(scan(format, { 'GET /kept': {} }, { exclude: ['kept'] })).toEqual([
      '- removed old.list (GET /old) [breaks callers]',
      '- removed tasks.create (POST /tasks) [breaks callers]',
      expect.stringContaining('no scan deletes it'),
    ]);
    expect(stored(format).map(({ module_id }) => module_id)).toEqual(['kept.list', 'tasks.create']);
  });

  test('gives a new route another ID where a person has taken its own', () => {
    scan(format, TASKS);
    edit(format, ['tasks.create', 'notes.list']);
    scan(format, { ...TASKS, 'GET /notes': {} });
    expect(
      stored(format)
        .map(({ module_id }) => module_id)
        .sort(),
    ).toEqual(['notes.list', 'notes.list_2']);
  });

  test('keeps text as text', () => {
    const pieces = [
      '\n',
      '\r',
      ' ',
      '\t',
      '#',
      ': ',
      '- ',
      '"',
      "'",
      '`${a}',
      '*/',
      '\\',
      '\u2028',
      '\0',
      '<<',
      '__proto__',
      'no',
      '1e3',
      '---',
      '&a',
      '*a',
      'é',
    ];
    const texts = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 })
      .map((each) => each.join(''));
    for (const sample of fc.sample(fc.array(texts, { minLength: 40, maxLength: 40 }), {
      seed: 6,
      numRuns: 4,
    })) {
      const inputs = Object.fromEntries([...pieces, ...sample].map((each) => [each, each]));
      const examples = [{ title: 'All', inputs }];
      scan(format, { 'POST /tasks': { documentation: sample[0], examples } });
      const [{ documentation, metadata }] = stored(format);
      expect(documentation).toBe(sample[0]);
      expect(new Map(Object.entries(metadata.x_scan.examples[0].inputs))).toEqual(
        new Map(Object.entries(inputs)),
      );
    }
  });

  test('finds nothing to change in the stored sample of format 1', () => {
    cpSync(join(__dirname, 'testing/format-1'), dir, { recursive: true });
    expect(plan(format, TASKS).changes).toEqual([]);
    scan(format, {
      'POST /tasks': { ...TASKS['POST /tasks'], ...body({ title: { ...text, maxLength: 20 } }) },
    });
    expect(stored(format)).toMatchObject([
      { description: 'Add a task', input_schema: { properties: { title: { maxLength: 20 } } } },
    ]);
  });
});

test('a change to an anchored value reaches no alias, and line endings stay', () => {
  scan('yaml', TASKS);
  edit(
    'yaml',
    ['description: Add', 'description: &words Add\n    documentation: *words'],
    [/$/, '---\n'],
    [/\n/g, '\r\n'],
  );
  scan('yaml', { 'POST /tasks': { ...TASKS['POST /tasks'], description: 'Create' } });
  expect(stored('yaml')).toMatchObject([{ description: 'Create', documentation: 'Add' }]);
  expect(read('yaml')).not.toMatch(/[^\r]\n/);
});

test("a file that is broken or is not x-scan's is not written over", () => {
  writeFileSync(fileOf('ts'), 'export const mine = 1;');
  expect(() => plan('ts', TASKS)).toThrow(/index.ts:1: x-scan did not write this file/);
  writeFileSync(fileOf('yaml'), 'bindings: [');
  expect(() => plan('yaml', TASKS)).toThrow(/not valid YAML/);
});

test('where one file cannot be written, none is', () => {
  writeFileSync(join(dir, 'a'), 'old');
  const files = [join(dir, 'a'), join(dir, 'a', 'b')].map((path) => ({ path, text: 'new' }));
  expect(() => writeFiles(files)).toThrow(/cannot be written/);
  expect([readdirSync(dir), readFileSync(join(dir, 'a'), 'utf8')]).toEqual([['a'], 'old']);
});

test('the drafts of a run that was stopped are removed, and those of a running one are not', () => {
  const { pid: ended } = spawnSync(process.execPath, ['--version']);
  const kept = [`.a.binding.yaml.${process.ppid}.tmp`, `.notes.${ended}.tmp`];
  for (const name of [...kept, `.a.binding.yaml.${ended}.tmp`]) writeFileSync(join(dir, name), '');
  writeFiles([{ path: join(dir, 'b'), text: 'new' }]);
  expect(readdirSync(dir).sort()).toEqual([...kept, 'b']);
});
