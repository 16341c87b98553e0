import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from '@playwright/test';
import { field, rows, run, test } from './testing/browser-test';

const ROOT = join(__dirname, '../../../..');
const FLAGS = '--framework express --transport streamable-http --port 0 --explorer --allow-execute';

async function explorerUrlIn(log) {
  let said = '';
  for await (const line of createInterface(log)) {
    const url = /The Tool Explorer is at (\S+)/.exec(line)?.[1];
    if (url) return url;
    said += `${line}\n`;
  }
  throw new Error(`The command ended, and named no explorer:\n${said}`);
}

test("the command serves an app's explorer at the address that it prints", async ({ page }) => {
  const args = ['packages/cli/bin/x-scan.js', 'serve', ...FLAGS.split(' ')];
  const command = spawn(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(command, 'exit');
  try {
    await page.goto(await explorerUrlIn(command.stderr));
    await rows(page).getByText('api-tasks-create').click();
    await expect(page.getByText('1 to 200 characters')).toBeVisible();
    await field(page, 'title').fill('Sweep');
    expect(await run(page)).toMatchObject({ title: 'Sweep', done: false });
  } finally {
    command.kill();
    await ended;
  }
});
