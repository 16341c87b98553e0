import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Command } from './read-command';

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Reads the groups that are running, a list to a line. Its input ends with our process, however that ends. */
const REAPER = `
  let groups = [];
  require('node:readline').createInterface(process.stdin)
    .on('line', (line) => (groups = JSON.parse(line)))
    .on('close', () => groups.forEach((group) => { try { process.kill(-group, 'SIGKILL'); } catch {} }));
`;

const running = new Set<number>();
let reaper: Socket | undefined;

/** A process that can be ended with all that it started. None of them outlives it, or us. */
export class ProcessTree {
  readonly child: ChildProcessWithoutNullStreams;

  constructor([program, ...parameters]: Command, options: { cwd: string; env: NodeJS.ProcessEnv }) {
    this.child = spawn(program, parameters, { ...options, detached: HAS_PROCESS_GROUPS, windowsHide: true });
    if (this.child.pid === undefined) return;
    running.add(this.child.pid);
    tellReaper();
    this.child.on('exit', () => this.end());
  }

  end(): void {
    const { pid, exitCode } = this.child;
    if (pid === undefined || !running.delete(pid)) return;
    try {
      if (HAS_PROCESS_GROUPS) process.kill(-pid, 'SIGKILL');
      else if (exitCode === null) execFile('taskkill', ['/pid', String(pid), '/t', '/f'], () => undefined);
    } catch {
      // Nothing was left to end.
    }
    tellReaper();
  }
}

/** A group of its own is out of the launcher's reach, and a process that is killed cleans nothing up. */
function tellReaper(): void {
  if (HAS_PROCESS_GROUPS) (reaper ??= startReaper()).write(`${JSON.stringify([...running])}\n`);
}

function startReaper(): Socket {
  const child = spawn(process.execPath, ['--eval', REAPER], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    env: {},
  });
  const forget = (): void => (reaper = undefined);
  child.on('error', forget).unref();
  return (child.stdin as Socket).on('error', forget).unref();
}
