import { join } from 'node:path';
import { connect, NEW_SDK } from '../cli/testing/sdk-clients';
import { BIN, ROOT, runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';

const cwd = join(ROOT, 'apps/demo');

async function servedTools(...args) {
  const command = { command: process.execPath, args: [BIN, 'serve', '--output-schemas', ...args] };
  const client = await connect(NEW_SDK, new NEW_SDK.Stdio({ ...command, cwd, stderr: 'ignore' }));
  const { tools } = await client.listTools();
  await client.close();
  return tools;
}

test.each([
  ['src/tasks/app.ts', 'yaml'],
  ['src/inventory/main.ts', 'yaml'],
  ['src/links/app.ts', 'ts'],
])(
  'scan, write, load and serve gives the live list for %s, in %s',
  async (entry, format) => {
    const dir = join(writeProject({}), 'bindings');
    const written = await runCommand([entry, '--output', format, '--dir', dir, '--verify'], { cwd });
    expect(written).toMatchObject({ code: 0 });
    const [live, bound] = await Promise.all([servedTools(entry), servedTools(entry, '--bindings', dir)]);
    expect(live.length).toBeGreaterThan(3);
    expect(JSON.stringify(bound, null, 1)).toBe(JSON.stringify(live, null, 1));
  },
  180_000,
);
