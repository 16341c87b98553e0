import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCommand } from '../../cli/testing/start-command';
import { tempFolder } from './start-daemon';

/** Runs commands on the ledger app, and reads what all of their processes have noted. */
export function ledger(env = {}) {
  const file = join(tempFolder(), 'ledger');
  writeFileSync(file, '');
  const options = { cwd: join(__dirname, '../fixtures'), env: { ...env, LEDGER: file } };
  const run = (command, ...args) =>
    startCommand(
      [command, ...args, '--app', 'ledger-app.js', '--skip-source', '--load-timeout', '100'],
      options,
    );
  return {
    run,
    async serve(...args) {
      const command = run('serve', '-t', 'streamable-http', '--port', '0', ...args);
      const [url] = await command.logged(/http:\/\/127\.0\.0\.1:\d+\/mcp/);
      return { ...command, url: new URL(url) };
    },
    entries: () =>
      readFileSync(file, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    release: (name) => writeFileSync(`${file}.${name}`, ''),
  };
}
