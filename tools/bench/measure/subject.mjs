import { CALLERS } from './callers.mjs';
import { Connection } from './connection.mjs';
import { OPERATIONS } from './operations.mjs';
import { startServer } from './start-server.mjs';

export const CONNECTIONS = 16;

/** A running server, and the clients that call it. */
export class Subject {
  #connections;
  #callers;

  /** A setup names its `framework`, `server`, `protocol` and `operation`, and may give `routes` and `sessions`. */
  static async start(setup) {
    const subject = new Subject(setup, await startServer({ routes: 10, ...setup }));
    await subject.greet();
    return subject;
  }

  constructor(setup, server) {
    this.setup = setup;
    this.server = server;
    this.#connections = Array.from({ length: CONNECTIONS }, () => new Connection(server.origin));
  }

  /** Begins afresh as new clients, with new sessions where the protocol has them. */
  async greet(protocol = this.setup.protocol, operationName = this.setup.operation) {
    const operation = OPERATIONS[operationName];
    this.#callers = await Promise.all(this.#connections.map((each) => CALLERS[protocol](each, operation)));
  }

  /** Makes that many calls, one at a time on each connection, and gives the milliseconds that each took. */
  async call(count) {
    const latencies = [];
    let left = count;
    await Promise.all(
      this.#callers.map(async (call) => {
        while (left-- > 0) {
          const start = performance.now();
          await call();
          latencies.push(performance.now() - start);
        }
      }),
    );
    return latencies;
  }

  /** As `call`, with what the server spent on it. */
  async measure(count) {
    const before = await this.server.ask('usage');
    const start = performance.now();
    const latencies = await this.call(count);
    const seconds = (performance.now() - start) / 1000;
    const { cpuMicros, rssBytes } = await this.server.ask('usage');
    return { cpuMicros: (cpuMicros - before.cpuMicros) / count, rate: count / seconds, latencies, rssBytes };
  }

  async stop() {
    await Promise.all(this.#connections.map((each) => each.close()));
    this.server.stop();
  }
}
