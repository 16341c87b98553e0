import type { AppFunction, InputLocation } from '@x/scanner';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { Pipe } from './pipe';

type Kind = InputLocation | 'request' | 'response' | 'file' | 'rawBody' | 'custom';

/** By the numbers of Nest's `RouteParamtypes`. The others hold nothing that a caller gives as input. */
const KINDS: Record<string, Kind> = {
  0: 'request',
  1: 'response',
  3: 'body',
  4: 'query',
  5: 'path',
  6: 'header',
  8: 'file',
  9: 'file',
  12: 'rawBody',
};

/** A decorated parameter of a handler. */
export interface Argument {
  kind: Kind;
  index: number;
  /** The one field that it takes, as in `@Query('page')`. */
  key: string | undefined;
  /** What TypeScript emitted for its type. */
  type: unknown;
  pipes: Pipe[];
  /** Nest 12's `@Body({ schema })`. */
  schema?: object;
  /** The function behind a custom decorator. */
  factory?: AppFunction;
}

export type InputArgument = Argument & { kind: InputLocation };

export function argumentsOf({ controller, module, name: property }: Handler): Argument[] {
  const types = metadataOf(controller.prototype, 'parameterTypes', { property }) ?? [];
  return Object.entries(metadataOf(controller, 'routeArguments', { property }) ?? {})
    .flatMap(([id, { index, data, pipes: given = [], schema, factory }]) => {
      const pipes = given.map((pipe) => Pipe.within(module, pipe));
      const kind = factory ? 'custom' : KINDS[id.split(':')[0] ?? ''];
      const key = typeof data === 'string' && data ? data : undefined;
      return kind ? [{ kind, index, key, type: types[index], pipes, schema, factory }] : [];
    })
    .sort((a, b) => a.index - b.index);
}

export function isInput(argument: Argument): argument is InputArgument {
  return ['path', 'query', 'body', 'header'].includes(argument.kind);
}
