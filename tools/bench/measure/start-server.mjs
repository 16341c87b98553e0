import { fork } from 'node:child_process';
import { join } from 'node:path';

/** Starts a server in a process of its own. `ask` takes the name of an answer in server-process.mjs. */
export async function startServer(setup) {
  const child = fork(join(import.meta.dirname, 'server-process.mjs'), [JSON.stringify(setup)], {
    execArgv: ['--expose-gc'],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const nextMessage = () =>
    new Promise((resolve, reject) => {
      const fail = (code) => reject(new Error(`${JSON.stringify(setup)} ended with code ${code}.`));
      child.once('exit', fail).once('message', (message) => {
        child.off('exit', fail);
        resolve(message);
      });
    });
  return {
    origin: await nextMessage(),
    ask(question) {
      child.send(question);
      return nextMessage();
    },
    stop: () => child.disconnect(),
  };
}
