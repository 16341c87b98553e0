import { isatty } from 'node:tty';
import type { Invocation } from './arguments/parse-arguments';
import { chooseApps } from './choose-apps';
import { launch } from './isolate/launch';

/** Finds the apps, runs the command on them in a process of its own, and gives the exit code. */
export function runInvocation(invocation: Invocation): Promise<number> {
  const { command, settings } = invocation;
  const { isTTY, columns } = process.stdout;
  return launch({
    command,
    apps: chooseApps(invocation),
    settings,
    hasKeyboard: isatty(0),
    launcherPid: process.pid,
    terminal: {
      columns: isTTY ? columns : undefined,
      color: isTTY ? process.stdout.hasColors() : false,
    },
  });
}
