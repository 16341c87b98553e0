import { Worker } from 'node:worker_threads';

const WATCH = `
  const { workerData: launcher } = require('node:worker_threads');
  setInterval(() => process.ppid === launcher || process.kill(-process.pid, 'SIGKILL'), 250);
`;

/**
 * Ends this process and those that it started, should the launcher be killed outright. It watches from a
 * thread, since the app may be blocking this one. Windows needs no watch.
 */
export function dieWithLauncher(launcherPid: number): void {
  if (process.platform === 'win32') return;
  new Worker(WATCH, { eval: true, workerData: launcherPid, execArgv: [], env: {} })
    .on('error', () => undefined)
    .unref();
}
