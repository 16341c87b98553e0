import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { call, connect, OLD_SDK } from '../../cli/testing/sdk-clients';
import { run, type FreshApp } from './fresh-app';

/** What the installed command must do for the app in `untouched-nest.ts`, however it was installed. */
export function commandTests(app: FreshApp) {
  test.each([[[]], [['--framework', 'nest']]])(
    'npx x-scan %j finds the app and lists its tool',
    async (flags) => {
      const { stdout, stderr } = await run(app.npx('x-scan', ...flags));
      expect(stdout).toMatch(/GET +\/tasks\/:id +tasks-get +id +types +Look up one task/);
      expect(stderr).not.toContain('warning');
    },
  );

  test('x-scan serve answers a call', async () => {
    expect(await callOverStdio(app.npx('x-scan', 'serve'))).toEqual({ id: '7' });
  });

  test('x-scan config --init points editors at the installed schema', async () => {
    await run(app.npx('x-scan', 'config', '--init'));
    const config = join(app.folder, 'x-scan.yaml');
    const [, schema] = /\$schema=(.+)/.exec(readFileSync(config, 'utf8'));
    rmSync(config);
    expect(JSON.parse(readFileSync(join(app.folder, schema), 'utf8'))).toHaveProperty('properties.exclude');
  });
}

export async function callOverStdio(command) {
  const client = await connect(OLD_SDK, new OLD_SDK.Stdio({ ...command, stderr: 'ignore' }));
  try {
    return await call(client, 'tasks-get', { id: '7' });
  } finally {
    await client.close();
  }
}
