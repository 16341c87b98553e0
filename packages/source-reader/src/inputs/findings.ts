import type { InputLocation } from '@x/scanner';
import type ts from 'typescript';
import { Slot } from './slot';

/** All that was learned from one route's functions. */
export class Findings {
  readonly parts: Record<InputLocation, Slot> = {
    path: new Slot('path'),
    query: new Slot('query'),
    body: new Slot('body'),
    header: new Slot('header'),
  };
  /** The parts that some function reads, or could. */
  readonly reached = new Set<InputLocation>();
  /** The calls that answer with JSON, such as `res.json(user)`. */
  readonly replies: ts.CallExpression[] = [];
  declaredReply?: ts.Type;
  bodyFormat?: 'form' | 'text';

  /** @param validated Whether the route has a validator whose schema is known. */
  constructor(readonly validated: boolean) {}

  reach(location: InputLocation): Slot {
    this.reached.add(location);
    return this.parts[location];
  }

  /** Drops what the middleware did that says nothing about this route. */
  leaveMiddleware(method: string): void {
    // What middleware answers is a refusal.
    this.replies.length = 0;
    // Validating middleware is written for any part, and its schema has said which it checks here.
    const unusual: InputLocation[] = method === 'DELETE' ? ['query', 'body'] : ['query'];
    for (const location of unusual) {
      if (this.validated && !this.parts[location].fields.size) this.reached.delete(location);
    }
  }

  /** The request went where it can't be followed. */
  loseTrack(): void {
    this.reached.add('body').add('query');
  }
}
