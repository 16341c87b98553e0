import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isOwnWork } from '../own-work';
import { AppRun } from './app-run';
import { connectionErrorIn } from './watch-connections';

type Write = (this: unknown, ...args: unknown[]) => unknown;

let installed = false;

/** Keeps what an app prints while it loads, which often is the only word of why it failed, and hides it if asked. */
export function watchOutput(): void {
  if (installed) return;
  installed = true;

  for (const stream of [process.stdout, process.stderr]) {
    const write = Reflect.get(stream, 'write') as Write;
    stream.write = function (this: unknown, ...args: unknown[]) {
      if (!isHidden(args[0])) return write.apply(this, args) as boolean;
      callBack(args);
      return true;
    };
  }

  // Fast loggers, such as pino, write straight to the descriptor.
  for (const name of ['write', 'writeSync'] as const) {
    const write = new Proxy(fs[name] as Write, {
      apply(target, self, args: unknown[]) {
        const [descriptor, data] = args;
        const isQuiet = (descriptor === 1 || descriptor === 2) && AppRun.responsible()?.options.hidesOutput;
        if (!isQuiet || !isHidden(data)) return Reflect.apply(target, self, args);
        const length = Buffer.byteLength(data as string);
        callBack(args, null, length, data);
        return length;
      },
    });
    Reflect.set(fs, name, write);
  }
  syncBuiltinESMExports();
}

/** Records a write if it is an app's, and says whether it ends there. */
function isHidden(data: unknown): boolean {
  const run = isOwnWork() ? undefined : AppRun.responsible();
  if (run?.loading && !run.failure) {
    const text = data instanceof Uint8Array ? Buffer.from(data).toString() : String(data);
    run.output.record(text);
    run.noteConnectionError(connectionErrorIn(text));
  }
  return run?.options.hidesOutput === true;
}

function callBack(args: unknown[], ...results: unknown[]): void {
  const callback = args.at(-1);
  if (typeof callback === 'function') process.nextTick(callback, ...results);
}
