import { types } from 'node:util';
import { isProjectSource } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { callingFile } from './calling-file';
import { STAND_IN } from './stand-in';
import { waitsOf } from './waits';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The public calls that apps wait for before they add routes, by package. `A#b` is `A.prototype.b`. */
const OPENING_CALLS = new Map(
  Object.entries({
    mongoose: ['connect', 'Connection#asPromise'],
    mongodb: ['MongoClient.connect', 'MongoClient#connect'],
    sequelize: ['Sequelize#authenticate', 'Sequelize#sync'],
    typeorm: ['DataSource#initialize', 'DataSource#runMigrations'],
    '@mikro-orm/core': ['MikroORM.init'],
    pg: ['Client#connect', 'Pool#connect', 'Pool#query'],
    'mysql2/promise': ['createConnection', 'PromisePool#getConnection', 'PromisePool#query'],
    ioredis: ['Redis#connect', 'Redis#ping'],
    amqplib: ['connect'],
  }),
);

/** An `import` reaches the CommonJS loader as the path of a file. */
const PACKAGE_OF_FILE = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+(?:\/promise(?=\.js$))?)/;

const guarded = new WeakSet<Method>();

/** If these are a database client's exports, lets a scan go on where the app cannot connect with it. */
export function guardDatabaseClient(request: string, exports: unknown): void {
  const name = PACKAGE_OF_FILE.exec(request.replaceAll('\\', '/'))?.[1] ?? request;
  for (const call of OPENING_CALLS.get(name) ?? []) {
    const path = call.replace('#', '.prototype.').split('.');
    const key = path.pop() ?? '';
    const owner = Object(path.reduce(memberOf, exports)) as object;
    const method = memberOf(owner, key) as Method | undefined;
    if (typeof method === 'function' && !guarded.has(method)) Reflect.set(owner, key, guard(name, method));
  }
}

/** Asking first spares Node's warning about a missing export in a circle of requires. */
function memberOf(owner: unknown, key: string): unknown {
  const members = Object(owner) as Record<string, unknown>;
  return key in members ? members[key] : undefined;
}

function guard(name: string, method: Method): Method {
  const guardedMethod: Method = function (...args) {
    const run = AppRun.current();
    // A library that calls the client has its own way with failure, and no use for a stand-in.
    if (run?.options.purpose !== 'scan' || !run.loading || !isProjectSource(callingFile(guardedMethod))) {
      return method.apply(this, args);
    }
    const waitFor = waitsOf(run).begin({ name });
    const settle = (outcome: PromiseLike<unknown>) => run.during('creation', () => waitFor(outcome));

    const callback = args.at(-1);
    if (typeof callback !== 'function') {
      const result = method.apply(this, args);
      return types.isPromise(result) ? settle(result) : result;
    }
    let result: unknown;
    const answered = new Promise((resolve, reject) => {
      const answer = (error: Error | null, ...values: unknown[]) => (error ? reject(error) : resolve(values));
      result = method.call(this, ...args.slice(0, -1), answer);
    });
    void settle(answered).then(
      (values) =>
        (callback as Method)(null, ...(Array.isArray(values) ? (values as unknown[]) : [STAND_IN, STAND_IN])),
      callback as Method,
    );
    return result;
  };
  guarded.add(guardedMethod);
  return guardedMethod;
}
