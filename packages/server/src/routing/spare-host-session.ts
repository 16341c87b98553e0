import type { IncomingMessage } from 'node:http';

type Done = (error?: unknown) => void;
type SessionData = Record<string, unknown>;

/** What express-session puts on a request. */
interface SessionRequest extends IncomingMessage {
  session?: SessionData;
  sessionID?: unknown;
  sessionStore?: {
    get(id: string, done: (error: unknown, stored?: SessionData | null) => void): void;
    set(id: string, session: SessionData, done: Done): void;
  };
}

/**
 * express-session reads a session when a request starts and writes all of it back at the end. The endpoint's
 * request ends after the tool's, so its stale copy would undo what the tool did, a logout included.
 * This makes it write only the fields that change from here on, and only to a session that still exists.
 */
export function spareHostSession({
  session,
  sessionID: id,
  sessionStore: store,
  headers,
}: SessionRequest): void {
  if (typeof session?.save !== 'function' || typeof id !== 'string' || !store) return;
  // A session that this request has begun is in no cookie yet, so no tool's request can have it.
  if (!headers.cookie?.includes(encodeURIComponent(id)) && !headers.cookie?.includes(id)) return;

  const before = serializeFields(session);
  const save = (done: Done = () => undefined): void => {
    const now = serializeFields(session);
    const changed = [...new Set([...before.keys(), ...now.keys()])].filter(
      (field) => before.get(field) !== now.get(field),
    );
    if (!changed.length) return process.nextTick(done);
    store.get(id, (error, stored) => {
      if (error || !stored) return done(error);
      const fields = Object.fromEntries(changed.map((field) => [field, session[field]]));
      store.set(id, { ...stored, ...fields, cookie: session.cookie }, done);
    });
  };
  Object.defineProperty(session, 'save', { value: save, configurable: true, writable: true });
}

/** The cookie is left out, as its expiry moves with every request. */
function serializeFields(session: SessionData): Map<string, string> {
  const fields = Object.entries(session).filter(([field]) => field !== 'cookie');
  return new Map(fields.map(([field, value]) => [field, JSON.stringify(value)]));
}
