import type { Context } from '@x/core';
import type { ToolOptions } from '@x/scanner';

/** A route, described once. Each target registers it in its framework's own way. */
export interface NeutralRoute {
  /** Such as `GET /tasks/:id`. */
  route: string;
  /** The ID that its tool must have, or null where it must not be one. */
  id: string | null;
  /** Given to `tool()` or `@Tool()`. */
  tool?: ToolOptions;
  /** Runs as middleware or as a guard. False turns the request away with 403. */
  guard?: (headers: NeutralRequest['headers']) => boolean;
  /** Gives a value to send as JSON, or a `Reply`. It may throw a `Failure`. */
  handle: (request: NeutralRequest) => unknown;
}

interface NeutralRequest {
  params: Record<string, string>;
  query: Record<string, unknown>;
  body: unknown;
  headers: Record<string, string | undefined>;
  /** The client's address, as the framework reports it. */
  address: string | undefined;
  /** What the adapter's `contextOf` gives. */
  context: Context;
  /** Resolves when the framework tells the handler that its client has gone. */
  abandoned: () => Promise<unknown>;
}

/** A response in full. */
export class Reply {
  constructor(
    readonly status: number,
    readonly body?: string | Buffer,
    readonly headers: Record<string, string> = {},
  ) {}

  static json(status: number, value: unknown, headers: Record<string, string> = {}): Reply {
    return new Reply(status, JSON.stringify(value), { 'content-type': 'application/json', ...headers });
  }

  static from(returned: unknown): Reply {
    return returned instanceof Reply ? returned : Reply.json(200, returned);
  }
}

/** An error that only the app's error handler or exception filter knows how to answer. */
export class Failure extends Error {
  constructor(
    readonly answerWith: number,
    message: string,
  ) {
    super(message);
  }

  /** What each target's error handler sends. */
  static replyTo(error: unknown): Reply {
    const known = error instanceof Failure;
    return Reply.json(known ? error.answerWith : 500, {
      problem: known ? error.message : 'secret internals',
    });
  }
}

export function methodAndPath({ route }: NeutralRoute): [method: string, path: string] {
  const [method, path] = route.split(' ');
  return [method, path];
}
