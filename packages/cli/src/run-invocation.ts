import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { checkRedis } from './arguments/check-redis';
import type { Invocation } from './arguments/parse-arguments';
import { chooseApps } from './choose-apps';
import { initConfig } from './config/init-config';
import { showConfig } from './config/show-config';
import { launch } from './isolate/launch';
import { printableLine } from './text/printable';

/** Finds the apps, runs the command on them in a process of its own, and gives the exit code. */
export async function runInvocation(invocation: Invocation): Promise<number> {
  const { command, settings, notes, call } = invocation;
  if (command === 'config') return runConfig(invocation);
  checkRedis(command, settings);
  const { isTTY, columns } = process.stdout;
  return launch({
    command,
    ...chooseApps(invocation, { makesCalls: makesCalls(invocation) }),
    settings,
    notes,
    call,
    folder: process.cwd(),
    hasKeyboard: isatty(0),
    progressColumns: showsProgress(invocation) ? process.stderr.columns || 80 : undefined,
    scratchFolder: join(temporaryFolder(), `x-scan-${randomUUID()}`),
    launcherPid: process.pid,
    terminal: {
      columns: isTTY ? columns : undefined,
      color: isTTY ? process.stdout.hasColors() : false,
    },
  });
}

function showsProgress({ settings }: Invocation): boolean {
  return isatty(2) && process.env.TERM !== 'dumb' && settings.logLevel === 'INFO';
}

/** As `realpath` spells it, since the seal has to know its own paths when they come back. */
function temporaryFolder(): string {
  return existsSync(tmpdir()) ? realpathSync(tmpdir()) : tmpdir();
}

function makesCalls({ command, call }: Invocation): boolean {
  return command === 'serve' || command === 'worker' || (command === 'call' && !call?.help);
}

/** It loads no app, and so needs no process of its own. */
function runConfig(invocation: Invocation): number {
  for (const note of invocation.notes) process.stderr.write(`x-scan warning: ${printableLine(note)}\n`);
  process.stdout.write(
    invocation.init ? `Wrote ${initConfig(invocation.init.file)}\n` : showConfig(invocation),
  );
  return 0;
}
