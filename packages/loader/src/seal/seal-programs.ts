import childProcess, { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { basename } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import workerThreads from 'node:worker_threads';
import type { Seal } from './seal';
import { callBackLater, whenSealed } from './when-sealed';

interface SpawnRequest {
  file: string;
  args?: string[];
  stdio?: unknown;
}

const SHELL_FLAG = /^(-c|\/c)$/;

/** No program or thread starts. To the app, each program ends well at once and prints nothing. */
export function sealPrograms(): void {
  // Every asynchronous way to start a program comes through here.
  whenSealed(ChildProcess.prototype, 'spawn', ({ seal, self, args: [request] }) => {
    pretendToRun(seal, self, request as SpawnRequest);
    return 0;
  });

  for (const name of ['execSync', 'execFileSync', 'spawnSync']) {
    whenSealed(childProcess, name, ({ seal, args }) => {
      seal.holdBack('program', programIn(String(args[0])));
      const { encoding = 'buffer' } = Object(args.findLast(isOptions)) as { encoding?: string };
      const stdout = encoding === 'buffer' ? Buffer.alloc(0) : '';
      if (name !== 'spawnSync') return stdout;
      return { pid: 0, status: 0, signal: null, stdout, stderr: stdout, output: [null, stdout, stdout] };
    });
  }

  whenSealed(workerThreads, 'Worker', ({ seal }) => {
    seal.holdBack('program', 'a worker thread');
    const ignore = () => undefined;
    const [stdout, stderr] = [new PassThrough(), new PassThrough()];
    const members = { postMessage: ignore, ref: ignore, unref: ignore, terminate: () => Promise.resolve(0) };
    return Object.assign(new EventEmitter(), { ...members, threadId: -1, stdin: null, stdout, stderr });
  });

  for (const name of ['kill', 'execve']) {
    whenSealed(process, name, ({ seal, args, proceed }) => {
      const onlyAsks = name === 'kill' && args[1] === 0;
      if (onlyAsks) return proceed(args);
      seal.holdBack('program', name);
      return true;
    });
  }
}

function pretendToRun(seal: Seal, child: ChildProcess, { file, args = [], stdio }: SpawnRequest): void {
  const command = SHELL_FLAG.test(args.at(-2) ?? '') ? args.at(-1) : undefined;
  seal.holdBack('program', command === undefined ? basename(file) : programIn(command));

  const stdin = new Writable({ write: (_chunk, _encoding, done) => done() });
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const send = (...message: unknown[]) => (callBackLater(message, null), true);
  const members = { spawnfile: file, spawnargs: args, send, kill: () => true, disconnect: () => undefined };
  Object.assign(child, { ...members, stdin, stdout, stderr, stdio: [stdin, stdout, stderr] });
  process.nextTick(() => child.emit('spawn'));

  // A forked worker is meant to stay, and an app starts another when one ends.
  if ((Array.isArray(stdio) && stdio.includes('ipc')) || !seal.mayPretend) return;
  stdout.end();
  stderr.end();
  setImmediate(() => {
    Object.assign(child, { exitCode: 0 });
    for (const event of ['exit', 'close']) child.emit(event, 0, null);
  });
}

/** Only the program's name, as its arguments and variables may be secret. */
function programIn(command: string): string {
  const words = command.replace(/["']/g, '').trim().split(/\s+/);
  return basename(words.find((word) => !word.includes('=')) ?? 'a shell');
}

const isOptions = (value: unknown): boolean => typeof value === 'object' && !Array.isArray(value);
