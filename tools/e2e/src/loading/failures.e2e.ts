import { runCommand } from '../cli/testing/start-command';
import { writeProject } from './testing/write-project';

const MAX_LINES = 6;

test.each([
  ['throws', `\nthrow new Error('No licence');`, /loading: No licence\n {2}at .*app\.ts:2:\d+\nCheck that/],
  ['rejects later', `setTimeout(() => Promise.reject(new Error('Too late')), 10);`, /loading: Too late\n/],
  [
    'exits',
    `console.error('Set API_KEY'); process.exit(0);`,
    /process\.exit\(0\) while loading: Set API_KEY/,
  ],
  [
    'hangs',
    `setInterval(() => undefined, 100); await new Promise(() => undefined);`,
    /within 2 s[^]*--load-timeout/,
  ],
  ['lacks a package', `import 'not-installed';`, /'not-installed'[^]*run npm install/],
  ['has a syntax error', `\nconst = 1;`, /SyntaxError[^]*app\.ts:2\nCorrect the syntax/],
  ['needs a newer Node', `import 'node:of-the-future';`, /node:of-the-future[^]*needs a newer Node/],
  ['makes no app', `export const port = 3000;`, /Found no Express, Nest or Hono app[^]*Name the file/],
])('an entry that %s gives a short message and exit code 1', async (kind, source, message) => {
  const cwd = writeProject({ 'app.ts': source });
  const limit = kind === 'hangs' ? ['--timeout', '2'] : [];

  const { code, stdout, stderr } = await runCommand(['app.ts', '--json', ...limit], { cwd });

  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n').length).toBeLessThanOrEqual(MAX_LINES);
});

test('a syntax error in an imported ES module is given with its file and line', async () => {
  const cwd = writeProject({ 'app.mjs': `import './routes.mjs';`, 'routes.mjs': '\nconst = 1;' });

  const { stderr } = await runCommand(['app.mjs'], { cwd });

  expect(stderr).toMatch(/SyntaxError[^]*routes\.mjs:2\nCorrect the syntax/);
});

test('the variables of .env.example that are not set are named', async () => {
  const cwd = writeProject({
    '.env.example': 'SHOP_NAME=\nSHOP_SECRET=',
    '.env': 'SHOP_NAME=corner',
    'app.js': 'process.env.SHOP_SECRET.trim();',
  });

  const { stderr } = await runCommand(['app.js'], { cwd });

  expect(stderr).toContain('Of those in .env.example, these are not set: SHOP_SECRET.');
});

test("the app's own output shows once it has failed", async () => {
  const cwd = writeProject({
    'app.js': `console.log('Reading the licence'); throw new Error('No licence');`,
  });

  expect((await runCommand(['app.js'], { cwd })).stderr).toMatch(
    /^Reading the licence\nx-scan: .*No licence/,
  );
});

test('a package that fails as it loads is named, and no variable is blamed', async () => {
  const cwd = writeProject({
    '.env.example': 'SHOP_SECRET=',
    'node_modules/dated/index.js': `require('buffer').RemovedBuffer.prototype.equal = Object.is;`,
    'app.js': `require('dated');`,
  });

  const { stderr } = await runCommand(['app.js'], { cwd });

  expect(stderr).toContain(
    `The package dated failed as it loaded. Check that it supports Node ${process.version}.`,
  );
});
