// JavaScript has no way to look into a closure. V8's inspector has: it lists a function's `[[Scopes]]`.
// A session inside the process answers synchronously and opens no port.
import type { Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';
import type { AppFunction } from '../adapter';

/** A scope as V8 hands it out: `object` is a fresh copy of its variables, except for `Global` and `With`. */
export interface Scope {
  description: string;
  object: object;
}

/** The inspector speaks of objects by ID only, so real values go in and out through this tray. */
interface Tray {
  value?: unknown;
}

interface Connection {
  session: Session;
  tray: Tray;
  trayId: string | undefined;
}

const TRAY = 'x-scan.tray';
const objectGroup = 'x-scan';

let connection: Connection | undefined;

/** The scopes around a function, innermost first, or nothing where the inspector can't be used. */
export function inspectScopes(fn: AppFunction): Scope[] | undefined {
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
    tray.value = fn;
    const objectId = scopesIdOf(session, onTray('function () { return this.value; }').objectId);
    if (!objectId) return [];
    onTray('function (scopes) { this.value = scopes; }', { objectId });
    return Array.from(tray.value as ArrayLike<Scope>);
  } finally {
    tray.value = undefined;
    ask(session, 'Runtime.releaseObjectGroup', { objectGroup });
  }
}

function scopesIdOf(session: Session, objectId: string | undefined): string | undefined {
  const { internalProperties = [] } = ask<Runtime.GetPropertiesReturnType>(session, 'Runtime.getProperties', {
    objectId,
    ownProperties: true,
  });
  const idOf = (name: string): string | undefined =>
    internalProperties.find((property) => property.name === name)?.value?.objectId;
  // A bound function or a proxy has no scopes but those of the function behind it.
  const target = idOf('[[TargetFunction]]') ?? idOf('[[Target]]');
  return target ? scopesIdOf(session, target) : idOf('[[Scopes]]');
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
function ask<Reply>(session: Session, method: string, parameters: object): Reply {
  const outcome: { error?: Error | null; reply?: object } = {};
  session.post(method, parameters, (error, reply) => Object.assign(outcome, { error, reply }));
  if (outcome.error) throw outcome.error;
  return outcome.reply as Reply;
}
