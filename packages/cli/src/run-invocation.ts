import { relative } from 'node:path';
import { isatty } from 'node:tty';
import type { Invocation } from './arguments/parse-arguments';
import { findEntry } from './discover/find-entry';
import { launch } from './isolate/launch';

/** Finds the app, runs the command on it in a process of its own, and gives the exit code. */
export function runInvocation({ command, entry: typed, settings }: Invocation): Promise<number> {
  const cwd = process.cwd();
  const entry = findEntry({ cwd, typed, framework: settings.framework });
  const { isTTY, columns } = process.stdout;
  return launch({
    command,
    entry,
    shownEntry: relative(cwd, entry),
    settings,
    hasKeyboard: isatty(0),
    launcherPid: process.pid,
    terminal: {
      columns: isTTY ? columns : undefined,
      color: isTTY ? process.stdout.hasColors() : false,
    },
  });
}
