import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeProject } from '../loading/testing/write-project';
import { serveExtensions } from './testing/serve-extensions';

const FINE = `export default { description: 'Fine', execute: () => ({ ok: true }) };`;

/** A file, its content, and what its warning says. */
const FAULTS = [
  ['syntax.ts', 'export const a = ;', /SyntaxError.*syntax\.ts:1/],
  ['throws.ts', `\nthrow new Error('no database');`, /no database \(at .*throws\.ts:2/],
  ['exits.js', 'process.exit(3);', /called process\.exit\(3\)/],
  ['exits_later.mjs', 'await null; process.exit(4);', /called process\.exit\(4\)/],
  ['package.ts', `import 'not-installed-anywhere';`, /npm install not-installed-anywhere/],
  ['nothing.ts', 'export const rate = 2;', /exports no module/],
  ['klass.ts', 'export default class { execute() {} }', /is a class\. Export an instance/],
  ['two.js', 'exports.a = { execute() {} }; exports.b = { execute() {} };', /several modules \(a, b\)/],
  ['mute.js', 'module.exports = { execute() {} };', /needs a description/],
  [
    'shape.js',
    `module.exports = { description: 'x', examples: 'x', execute() {} };`,
    /needs its examples as a list/,
  ],
  [
    'schema.js',
    `module.exports = { description: 'x', inputSchema: { type: 'object', properties: { a: 'string' } }, execute() {} };`,
    /inputSchema\.a must be a JSON Schema/,
  ],
  ['bare.ts', 'export function add(a: number) {}', /add is no module, as it has no doc comment/],
  ['renamed_meta.yaml', 'tags: []', /no effect without renamed\.ts/],
  ['2fa.ts', FINE, /"2fa" is not a module ID/],
  [
    'hook.js',
    `module.exports = { description: 'x', execute() {}, onLoad: () => Promise.reject(new Error('no key')) };`,
    /no key/,
  ],
  ['entry.ts', FINE, /does not export defualt.*Did you mean default\?/],
  ['badmeta.ts', FINE, /badmeta_meta\.yaml:2: requires_approval must be true or false/],
  ['fine.ts', FINE, /fine is left out, as .*fine\.js has that ID/],
  ['json/module.json', '{\n"description" "x" }', /module\.json:2: This is not valid JSON/],
  ['absent/module.json', '{ "description": "x", "executable": "python3 a.py" }', /no file .* write a list/],
  ['typo/module.json', '{ "description": "x", "executabel": "a" }', /executable is missing\. Is executabel/],
  [
    'ours/module.json',
    '{ "description": "x", "executable": ["node"], "env": ["XSCAN_JWT_SECRET"] }',
    /never passed on/,
  ],
];

let server;
beforeAll(async () => {
  const files = {
    ...Object.fromEntries(FAULTS),
    'entry_meta.yaml': 'entry_point: defualt',
    'badmeta_meta.yaml': 'annotations:\n  requires_approval: yes',
    'fine.js': FINE,
    'fine_meta.yml': 'annotations:\n  requires_aproval: true',
    'stray.js': `setTimeout(() => { throw new Error('too late'); }); ${FINE}`,
    ...Object.fromEntries(
      ['.hidden.ts', 'a.test.ts', 'a.spec.js', 'a.d.ts', '_lib/a.ts', 'node_modules/a.js'].map((name) => [
        name,
        FINE,
      ]),
    ),
    'a/b/c/d/e/f/g/h/deepest.js': FINE,
    'a/b/c/d/e/f/g/h/i/deeper.js': FINE,
    'Café menus/sendHTMLMail.js': FINE,
  };
  const cwd = writeProject(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`extensions/${name}`, text])),
  );
  symlinkSync(join(cwd, 'extensions/a'), join(cwd, 'extensions/link'), 'junction');
  server = await serveExtensions(cwd);
});
afterAll(() => server.stop());

test.each(FAULTS)('%s names itself and the cause', (name, _content, cause) => {
  const lines = server.log().split('\n');
  expect(lines.filter((line) => line.includes(join('extensions', name)))).toContainEqual(
    expect.stringMatching(cause),
  );
});

test('the good files are served, and no others', async () => {
  expect(Object.keys(await server.tools())).toEqual([
    'a-b-c-d-e-f-g-h-deepest',
    'cafe_menus-send_html_mail',
    'fine',
    'stray',
  ]);
  expect(await server.call('fine')).toEqual({ ok: true });
  expect(server.log()).toMatch(/stray\.js left an error uncaught\. too late/);
  expect(server.log()).toMatch(
    /fine_meta\.yml:2: requires_aproval has no effect\. Did you mean requires_approval\?/,
  );
  expect(server.log()).toContain('more than 8 folders deep');
});

test('a file that never ends is given up', async () => {
  const cwd = writeProject({
    'extensions/loop.js': 'for (;;);',
    'extensions/wait.mjs': 'await new Promise(() => {});',
    'extensions/yes/module.json': { description: 'Fine', executable: ['node'] },
  });
  const slow = await serveExtensions(cwd, { args: ['--load-timeout', '1'] });
  expect(Object.keys(await slow.tools())).toEqual(['yes']);
  expect((await slow.stop()).stderr).toMatch(
    /loop\.js was not loaded.*busy[^]*wait\.mjs was not loaded.*in 1 s/,
  );
});
