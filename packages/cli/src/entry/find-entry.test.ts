import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { findEntry } from './find-entry';

const BUILDS = "import express from 'express'; export const app = express();";
const SERVES = `${BUILDS} app.listen(3000);`;
const NEST = 'const app = await NestFactory.create<App>(AppModule); await app.listen(3000);';
const HONO = "import { Hono } from 'hono'; export default new Hono<{ Bindings: Env }>();";
const starting = (path) => `import { app } from '${path}'; app.listen(3000);`;
const scripts = (scripts) => ({ 'package.json': { scripts } });

const base = mkdtempSync(join(tmpdir(), 'x-scan é '));
afterAll(() => rmSync(base, { recursive: true }));

function find(files, { from = '.', ...query } = {}) {
  const root = mkdtempSync(join(base, 'project-'));
  for (const [path, content] of Object.entries({ 'package.json': {}, ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return relative(root, findEntry({ cwd: join(root, from), ...query })).replaceAll('\\', '/');
}

describe('what a project declares beats a usual name', () => {
  test.each([
    ['a start script', scripts({ start: 'cross-env A=b.js node -r ./server.js run/it' })],
    ['a script that runs another', scripts({ start: 'npm run go', go: 'tsx watch run/it.ts' })],
    ['the last step of a script', scripts({ start: 'node server.js --migrate && node run/it.ts' })],
    ['a script that watches a folder', scripts({ dev: 'nodemon --watch . "run/it.ts"' })],
    [
      'a script that runs stale output',
      { ...scripts({ start: 'node dist/run/it.js' }), 'dist/run/it.js': SERVES },
    ],
    [
      'a script that runs an outDir that is not built',
      {
        ...scripts({ start: 'node .output/it.js' }),
        'tsconfig.json': '{ "compilerOptions": { "outDir": ".output", /* c */ "rootDir": "run" } }',
      },
    ],
    ['nest-cli.json', { 'nest-cli.json': { sourceRoot: 'run', entryFile: 'it' } }],
    ['wrangler.toml', { 'wrangler.toml': '# main = "server.js"\nmain = "run/it.ts"' }],
    ['wrangler.jsonc', { 'wrangler.jsonc': '{\n// "main": "server.js"\n"main": "run/it.ts",\n}' }],
    [
      'project.json',
      { 'nx.json': {}, 'project.json': { targets: { build: { options: { main: 'run/it.ts' } } } } },
    ],
    ['a Dockerfile', { Dockerfile: 'FROM node\nCMD ["node", "dist/run/it.js"]' }],
  ])('%s', (_, files) => {
    expect(find({ 'server.js': SERVES, 'run/it.ts': SERVES, ...files })).toBe('run/it.ts');
  });
});

test.each([
  [
    'the server, over the app that it imports',
    'src/server.ts',
    { 'src/app.ts': BUILDS, 'src/server.ts': starting('./app.js') },
  ],
  [
    'the server, over main',
    'bin/www',
    { 'package.json': { main: 'app.js' }, 'app.js': BUILDS, 'bin/www': starting('../app') },
  ],
  [
    'main, between two servers',
    'index.js',
    { 'package.json': { main: 'index.js' }, 'index.js': SERVES, 'server.js': SERVES },
  ],
  ['a server of any name', 'src/boot.ts', { 'src/app.ts': BUILDS, 'src/boot.ts': starting('./app') }],
  [
    'a server behind a path alias',
    'src/http/main.ts',
    {
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      'src/app.ts': BUILDS,
      'src/http/main.ts': starting('@/app'),
    },
  ],
  [
    'the app, over its sub-apps',
    'src/index.ts',
    { 'src/index.ts': `import './posts'; ${HONO}`, 'src/posts/index.ts': HONO },
  ],
  ['TypeScript, over its output beside it', 'server.ts', { 'server.js': SERVES, 'server.ts': SERVES }],
  [
    'output, where there is no source',
    'dist/main.js',
    { ...scripts({ start: 'node dist/main' }), 'dist/main.js': 'const app = (0, express_1.default)();' },
  ],
  [
    'Express under another name',
    'app.js',
    { 'app.js': "const web = require('express'); module.exports = web();" },
  ],
  [
    'a declared entry whose app is made out of sight',
    'run.js',
    {
      'package.json': { scripts: { start: 'node run' }, dependencies: { express: '5' } },
      'run.js': "require('@acme/api').go();",
    },
  ],
  [
    'code, not comments, strings or tests',
    'api.js',
    { 'api.js': BUILDS, 'index.js': `// ${SERVES}\nlog('express().listen()')`, 'test/server.js': SERVES },
  ],
  ['the app despite a broken package.json', 'app.js', { 'package.json': '{ "scripts": ', 'app.js': BUILDS }],
  [
    'the app despite scripts that call each other',
    'app.js',
    { ...scripts({ start: 'yarn dev', dev: 'yarn start' }), 'app.js': BUILDS },
  ],
])('finds %s', (_, expected, files) => {
  expect(find(files)).toBe(expected);
});

describe('in a monorepo', () => {
  const member = (folder, file, source) => ({
    [`${folder}/package.json`]: {},
    [`${folder}/${file}`]: source,
  });
  const two = { ...member('apps/shop', 'src/main.ts', NEST), ...member('apps/blog', 'index.js', SERVES) };

  test('the one server is found among libraries, examples and front ends', () => {
    const files = {
      ...member('apps/api', 'src/main.ts', SERVES),
      ...member('apps/web', 'src/main.ts', "import type { App } from '../../api/src/main';"),
      ...member('packages/kit', 'index.ts', BUILDS),
      ...member('examples/hello', 'index.js', SERVES),
    };
    expect(find(files)).toBe('apps/api/src/main.ts');
  });

  test('several are listed', () => {
    expect(() => find(two)).toThrow(
      /Found 2 apps.*--framework:\n {2}apps.blog.index.js +express\n {2}apps.shop.src.main.ts +nest$/,
    );
  });

  test('a framework or a folder chooses', () => {
    expect(find(two, { framework: 'nest' })).toBe('apps/shop/src/main.ts');
    expect(find(two, { typed: 'apps/blog' })).toBe('apps/blog/index.js');
    expect(() => find(two, { framework: 'hono' })).toThrow(/no Hono app[^]*apps.blog.index.js/);
  });

  test("Nest's applications are listed, and its libraries are not", () => {
    const projects = {
      a: { type: 'application', sourceRoot: 'apps/a' },
      b: { type: 'application', sourceRoot: 'apps/b' },
      c: { type: 'library', sourceRoot: 'libs/c' },
    };
    const files = { 'apps/a/main.ts': NEST, 'apps/b/main.ts': NEST, 'libs/c/main.ts': NEST };
    expect(() => find({ ...files, 'nest-cli.json': { sourceRoot: 'apps/a', projects } })).toThrow(
      'Found 2 apps',
    );
  });
});

test('an entry that joins several frameworks stands for its parts', () => {
  const files = {
    ...scripts({ start: 'node dist/main.js' }),
    'src/main.ts': "import './a/app'; import './b/app'; server.listen(80);",
    'src/a/app.ts': BUILDS,
    'src/b/app.ts': HONO,
  };
  expect(find(files, { framework: 'express' })).toBe('src/a/app.ts');
  expect(find(files, { framework: 'hono' })).toBe('src/b/app.ts');
  expect(() => find(files)).toThrow('Found 2 apps');
});

test('from a folder inside a project, the project is searched', () => {
  const files = {
    'src/server.ts': `${SERVES} export const log = 1;`,
    'src/users/index.js': '',
    'src/users/list.ts': "import '../app';",
  };
  expect(find({ ...files, 'src/app.ts': BUILDS }, { from: 'src/users' })).toBe('src/server.ts');
});

test('a typed entry may lack its extension, and a mistyped one gets the near spelling', () => {
  const files = { 'src/server.ts': SERVES };
  expect(find(files, { typed: 'src/server' })).toBe('src/server.ts');
  expect(() => find(files, { typed: 'scr/sever.ts' })).toThrow(`Did you mean ${join('src', 'server.ts')}?`);
  expect(() => find(files, { typed: 'elsewhere/x.ts' })).toThrow('Leave the entry out');
});

test('a project without an app says so', () => {
  expect(() => find({ 'index.js': 'createServer().listen(80);' })).toThrow(
    'Found no Express, NestJS or Hono app',
  );
});
