// JavaScript has no way to look into a function. V8's inspector has: it lists internal properties such as
// `[[Scopes]]`. A session inside the process answers synchronously and opens no port.
import type { Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';

/** The inspector speaks of objects by ID only, so real values go in and out through this tray. */
interface Tray {
  value?: unknown;
}

interface Connection {
  session: Session;
  tray: Tray;
  trayId: string | undefined;
}

/** The internal properties of one object. */
export interface Internals {
  session: Session;
  /** The real value of a property, such as `[[BoundThis]]`. */
  read: (name: string) => unknown;
}

const TRAY = 'x-scan.tray';
const objectGroup = 'x-scan';

let connection: Connection | undefined;

/** Lends an object's internal properties to `use`. Gives nothing where the inspector can't be used. */
export function withInternals<Result>(
  target: object,
  use: (internals: Internals) => Result,
): Result | undefined {
  connection ??= connect();
  if (!connection) return undefined;
  const { session, tray, trayId } = connection;
  const onTray = (functionDeclaration: string, ...given: Runtime.CallArgument[]): Runtime.RemoteObject =>
    ask<Runtime.CallFunctionOnReturnType>(session, 'Runtime.callFunctionOn', {
      objectId: trayId,
      functionDeclaration,
      arguments: given,
      objectGroup,
    }).result;

  try {
    tray.value = target;
    const { internalProperties = [] } = ask<Runtime.GetPropertiesReturnType>(
      session,
      'Runtime.getProperties',
      { objectId: onTray('function () { return this.value; }').objectId, ownProperties: true },
    );
    const read = (name: string): unknown => {
      const remote = internalProperties.find((property) => property.name === name)?.value;
      if (!remote?.objectId) return remote?.value;
      onTray('function (value) { this.value = value; }', { objectId: remote.objectId });
      return tray.value;
    };
    return use({ session, read });
  } finally {
    tray.value = undefined;
    ask(session, 'Runtime.releaseObjectGroup', { objectGroup });
  }
}

/** One session serves a whole synchronous scan, and closes by itself afterwards. */
function connect(): Connection | undefined {
  let session: Session;
  try {
    // Loaded here, since a Node built without the inspector throws on import.
    session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
  } catch {
    return undefined;
  }
  void Promise.resolve().then(() => {
    connection = undefined;
    session.disconnect();
  });

  // The inspector evaluates in the main context, which under jest is not the one that runs this file.
  const mainGlobal = runInThisContext('globalThis') as object;
  const tray: Tray = {};
  Reflect.set(mainGlobal, Symbol.for(TRAY), tray);
  try {
    const expression = `globalThis[Symbol.for('${TRAY}')]`;
    const { result } = ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', { expression });
    return { session, tray, trayId: result.objectId };
  } finally {
    Reflect.deleteProperty(mainGlobal, Symbol.for(TRAY));
  }
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the method decides the reply's type
export function ask<Reply>(session: Session, method: string, parameters: object): Reply {
  const outcome: { error?: Error | null; reply?: object } = {};
  session.post(method, parameters, (error, reply) => Object.assign(outcome, { error, reply }));
  if (outcome.error) throw outcome.error;
  return outcome.reply as Reply;
}
