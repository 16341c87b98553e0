import { join } from 'node:path';
import { runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';
import { serveExtensions } from './testing/serve-extensions';

// The samples stand for files that users have stored. Add to them, and never change what is there.
const SAMPLES = join(__dirname, 'fixtures/samples');

test('serves every kind of module with no app', async () => {
  const args = ['--extensions-dir', SAMPLES];
  const server = await serveExtensions(writeProject({}), { args, env: { SHOUT_MARK: '!' } });
  const tools = await server.tools();
  expect(Object.keys(tools)).toEqual([
    'email-send',
    'math-add',
    'math-double',
    'report-build_daily',
    'text-upper',
    'time-local_hour',
  ]);
  expect(tools['email-send']).toMatchObject({
    description: expect.stringContaining('Send a message, café menus included'),
    annotations: { idempotentHint: true, destructiveHint: false, openWorldHint: false },
  });
  expect(tools['text-upper'].annotations.readOnlyHint).toBe(true);

  expect(await server.call('email-send', { to: 'ann' })).toEqual({ sent: '1 to ann by relay-1' });
  expect(await server.call('email-send', { to: 5 })).toContain('must be string');
  expect(await server.call('math-add', { a: 5 })).toEqual({ result: 15 });
  expect(await server.call('math-double', { value: 4 })).toEqual({ result: 8 });
  expect(await server.call('text-upper', { text: 'é $(x)' })).toEqual({ text: 'É $(X)!' });
  expect(await server.call('time-local_hour', { utc: 23 })).toEqual({ hour: 1 });

  expect(await server.call('report-build_daily')).toEqual({ parts: { whole: true } });
  const reports = [];
  const onprogress = ({ message }) => reports.push(message);
  expect(await server.call('report-build_daily', {}, { onprogress })).toEqual({
    parts: { head: 1, body: 2 },
  });
  expect(reports).toEqual(['{"parts":{"head":1}}', '{"parts":{"body":2}}']);

  const { code, stderr } = await server.stop();
  expect(code).toBe(0);
  expect(stderr).toMatch(/sending .*"to":"ann"[^]*closed relay-1/);
  expect(stderr).not.toContain('warning');
});

test('stands beside an app, and loads no compiler where there is no function', async () => {
  const cwd = writeProject({
    'app.js': `const app = require('express')(); app.get('/ping', (req, res) => res.json({})); app.listen(3000);`,
    'extensions/ping/get.ts': `export default { description: 'Taken', execute() {} };`,
    'extensions/probe.ts': `export default {
      get description() { return 'compiler: ' + Object.keys(require.cache).some((file) => /typescript\\.js$/.test(file)); },
      onLoad() { throw new Error('An export runs no hook.'); },
      execute() {},
    };`,
  });
  const { stdout, stderr } = await runCommand(['export', '--extensions-dir', 'extensions', '--skip-source'], {
    cwd,
  });
  expect(JSON.parse(stdout).map((tool) => tool.function)).toMatchObject([
    { name: 'ping-get', description: expect.not.stringContaining('Taken') },
    { name: 'probe', description: 'compiler: false' },
  ]);
  expect(stderr).toContain('Two modules have the ID ping.get');
});

test('list and call work without the app that is there', async () => {
  const cwd = writeProject({ 'app.js': `require('express')().listen(3000); throw new Error('It ran.');` });
  const flags = ['--extensions-dir', SAMPLES, '--skip-app'];
  const listed = JSON.parse((await runCommand(['list', '--json', ...flags], { cwd })).stdout);
  expect(listed[0]).toMatchObject({
    id: 'email.send',
    tags: ['mail', 'outbound'],
    examples: [{ title: 'One copy' }],
  });
  expect(listed[4]).toMatchObject({ id: 'text.upper', tags: ['text'], examples: [{ title: 'A greeting' }] });

  const { stdout, stderr } = await runCommand(['call', 'report.build_daily', ...flags], { cwd });
  expect(JSON.parse(stdout)).toEqual({ parts: { whole: true } });
  expect(stderr).toContain('closed relay-1');
});

test('refuses a folder that is not there', async () => {
  const { code, stderr } = await runCommand(['--extensions-dir', 'extentions'], { cwd: writeProject({}) });
  expect(code).toBe(1);
  expect(stderr).toMatch(/there is no folder .*extentions/);
});
