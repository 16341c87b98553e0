import type { JsonSchema } from '@x/core';
import type { Function as FunctionNode } from 'acorn';
import type { AppFunction } from '../../adapter';
import type { VariableLookup } from '../../closures/closure-of';
import type { InputLocation, RouteFacts } from '../../route-facts';
import type { RequestSpelling } from '../request-spelling';
import type { Part, Value } from './value';

/** A schema that was seen to judge a part of the request, or a field of it. */
export interface Check {
  part: Part;
  /** Nothing where the schema could not be read. */
  schema: JsonSchema | undefined;
  required?: boolean;
  /** It applies to some requests only. */
  doubtful: boolean;
  /** The same data was gathered from these parts too, so the schema's fields are spread over all of them. */
  mixedWith?: InputLocation[];
}

/** A field of a part that the app uses, with its schema where the use tells one. */
export interface SeenField {
  in: InputLocation;
  name: string;
  schema?: JsonSchema;
  /** It arrives only if a validator names it. */
  ifValidated?: boolean;
}

/** What the walks of one scan share. */
export interface Surroundings {
  spelling: RequestSpelling;
  openClosure: (fn: AppFunction) => VariableLookup | undefined;
}

/** The state and the findings of one walk through a function and all that it calls. */
export class Trace {
  readonly surroundings: Surroundings;
  readonly checks: Check[] = [];
  /** What the adapter said of libraries' middleware on the way. */
  readonly recognized = new Set<RouteFacts>();
  /** The parts that something may read. */
  readonly reached = new Set<InputLocation>();
  /** The fields that are read by name. */
  readonly named: SeenField[] = [];
  /** The fields that are looked up in the parsed URL. */
  readonly searched: SeenField[] = [];
  /** The fields that go to a database model. */
  readonly stored: SeenField[] = [];
  /** The fields that the app sets or deletes at any time, such as `body.role`. */
  readonly changed = new Set<string>();
  /** Fields that the app sets itself, such as `body.ownerId`, before any schema sees them. */
  readonly supplied = new Set<string>();
  readonly entered: { fn: AppFunction; args: Value[] }[] = [];
  /** The functions that code which is ruled out has handed data to. */
  readonly seenRuledOut = new Set<AppFunction>();
  readonly stack: FunctionNode[] = [];
  /** How many conditions of unknown outcome stand around the present code. */
  doubt = 0;
  /** Closure values rule the present code out. They may change, so what it reads still counts. */
  ruledOut = false;
  /** How many calls deep the walk has gone since the request itself was last at hand. */
  distance = 0;
  /** The innermost live function that is being walked. */
  caller: AppFunction | undefined;
  steps = 0;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  /** Walks code that runs always (`true`), never (`false`) or for some requests. */
  when<Result>(runs: boolean | undefined, walk: () => Result): Result {
    if (runs) return walk();
    const { doubt, ruledOut } = this;
    this.doubt++;
    this.ruledOut ||= runs === false;
    const result = walk();
    this.doubt = doubt;
    this.ruledOut = ruledOut;
    return result;
  }
}
