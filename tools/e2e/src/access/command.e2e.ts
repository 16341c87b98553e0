import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { BIN, FIXTURES, runCommand } from '../cli/testing/start-command';

const APP = join(FIXTURES, 'noisy-app.js');
const cwd = mkdtempSync(join(tmpdir(), 'access-'));
afterAll(() => rmSync(cwd, { recursive: true, force: true, maxRetries: 5 }));

test('the rules in acl/ and the flags hold for a scanned app', async () => {
  mkdirSync(join(cwd, 'acl'));
  const rules = "rules:\n  - { callers: ['*'], targets: ['notes.*'], effect: allow }\n";
  writeFileSync(join(cwd, 'acl', 'global_acl.yaml'), rules);
  const args = [BIN, 'serve', APP, '--skip-source', '--approve', 'destructive', '--rate-limit', '2/h'];
  const transport = new OLD_SDK.Stdio({ command: process.execPath, args, cwd, stderr: 'ignore' });
  const client = await connect(OLD_SDK, transport);
  const codeOf = async (name) =>
    JSON.parse((await client.callTool({ name, arguments: { id: '1' } })).content[0].text).code;
  try {
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['notes-delete', 'notes-get']);
    expect(await codeOf('headers-list')).toBe('ACL_DENIED');
    expect(await codeOf('notes-delete')).toBe('APPROVAL_DENIED');
    expect(await codeOf('notes-get')).toBe('RATE_LIMITED');
  } finally {
    await client.close();
  }
});

test.each([
  [['--acl', 'missing.yaml'], 1, 'missing.yaml: There is no such file.'],
  [['--rate-limit', '100'], 2, '--rate-limit: it must be calls per time'],
])('%j stops the start', async (flags, code, message) => {
  const ended = await runCommand(['serve', APP, '--skip-source', ...flags], { cwd });
  expect(ended).toMatchObject({ code, stderr: expect.stringContaining(message) });
});
