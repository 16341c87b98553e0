import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

// Jest takes unhandled rejections for itself, so only a process of its own shows that none escapes.
test('a module or a route that throws after its call has ended takes nothing down and tells nothing', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [
    join(__dirname, 'fixtures/late-faults.js'),
  ]);
  const [module, route, afterwards] = JSON.parse(stdout);
  for (const { isError, content } of [module, route]) {
    expect([isError, JSON.parse(content[0].text).code]).toEqual([true, 'MODULE_TIMEOUT']);
  }
  expect(afterwards.structuredContent).toEqual({ thrown: 2 });
  expect(stdout).not.toContain('db password');
});
