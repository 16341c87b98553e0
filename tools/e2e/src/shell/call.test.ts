import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';

const cwd = writeProject({
  'x-scan.yaml':
    'entry: api/app.js\nskipSource: true\nauditLog: audit.jsonl\nacl: acl.yaml\napprove: destructive',
  'acl.yaml': "default_effect: allow\nrules: [{ callers: ['*'], targets: ['admin.*'], effect: deny }]",
  'note.txt': 'héllo',
  'api/package.json': {},
  'api/app.js': `
    const express = require('express');
    const { tool } = require('@x/express-adapter');
    const app = express().use(express.json());
    const number = { type: 'number' };
    const file = { type: 'object', properties: { base64: { type: 'string' } } };
    const inputSchema = { type: 'object', properties: { a: number, b: number, file } };
    console.log('noise');
    app.post('/add', tool({ name: 'math.add', inputSchema }), ({ body }, res) =>
      res.json({ sum: body.a + body.b, text: Buffer.from(body.file.base64, 'base64').toString() }));
    app.get('/math/big', (req, res) => res.type('json').send('{"id":9007199254740993}'));
    app.get('/slow', () => console.log('waiting'));
    app.get('/notes', tool({ query: { type: 'object', properties: { tag: {} }, required: ['tag'] } }), (req, res) =>
      res.status(400).json({}));
    app.get('/admin', (req, res) => res.json({}));
    app.delete('/notes/:id', (req, res) => res.status(404).json({ error: 'No note ' + req.params.id }));
    app.listen(3000);`,
});

function run(line, stdin = '') {
  const { child, ended } = startCommand(line.split(' '), { cwd });
  child.stdin.end(stdin);
  return ended;
}

const audited = (id) =>
  readFileSync(join(cwd, 'audit.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter(({ module }) => module === id)
    .map(({ outcome, error }) => error?.code ?? outcome);

test('a call takes stdin, flags and a file, and prints nothing but its result', async () => {
  const { code, stdout } = await run('call math-add --input - --b -10 --file note.txt', '{"a": 5, "b": 1}');
  expect([code, JSON.parse(stdout)]).toEqual([0, { sum: -5, text: 'héllo' }]);
  expect(audited('math.add')).toEqual(['ok']);
});

test('a refusal by the app names the required inputs that were left out', async () => {
  expect((await run('call notes.list')).stderr).toContain('Required, but not given: tag.');
  expect((await run('call notes.list --tag a')).stderr).not.toContain('Required');
});

test('a result keeps all its digits', async () => {
  expect((await run('call math.big.list')).stdout).toBe('{"id":9007199254740993}\n');
});

test('help on a prefix lists its modules, and a mistyped ID is wrong usage', async () => {
  const { stdout } = await run('call math --help');
  expect(stdout.match(/^\S+/gm)).toEqual(['ID', 'math.add', 'math.big.list']);
  expect(await run('call math.sdd')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('Did you mean math.add?'),
  });
});

test('approval needs a terminal or --yes: a yes on stdin is none', async () => {
  const refused = await run('call notes.delete --id 7', 'y\n');
  expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('Add --yes') });
  const { code, stdout } = await run('call notes.delete --id 7 --yes --json');
  expect([code, JSON.parse(stdout).details]).toMatchObject([
    1,
    { http_status: 404, body: { error: 'No note 7' } },
  ]);
  expect(audited('notes.delete')).toEqual(['APPROVAL_DENIED', 'MODULE_EXECUTE_ERROR']);
});

test('--yes does not lift an access rule', async () => {
  expect(await run('call admin.list --yes')).toMatchObject({ code: 1, stdout: '' });
  expect(audited('admin.list')).toEqual(['ACL_DENIED']);
});

// Windows has no way to send a process Ctrl-C.
(process.platform === 'win32' ? test.skip : test)(
  'Ctrl-C cancels the call, and the audit log hears of it',
  async () => {
    const { child, ended, logged } = startCommand(['call', 'slow.list'], { cwd });
    await logged(/waiting/);
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
    expect(audited('slow.list')).toEqual(['EXECUTION_CANCELLED']);
  },
);
