import { peek, type AppFunction, type LiveCall, type RequestSpelling } from '@x/scanner';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { isInput, type Argument } from './arguments-of';

/** How a handler, or the function behind a custom decorator, gets at the request on Express and Fastify. */
export const NEST_SPELLING: RequestSpelling = {
  parameters: ['req', 'res', 'context'],
  parts: {
    'req.body': 'body',
    'req.query': 'query',
    'req.params': 'path',
    'req.headers': 'header',
    'req.get()': 'header',
    'req.header()': 'header',
  },
  raw: {
    'req.url': ['query'],
    'req.originalUrl': ['query'],
    'req.raw': ['query', 'body'],
    ...Object.fromEntries(
      ['rawBody', 'on', 'pipe', 'file', 'files', 'parts'].map((name) => [`req.${name}`, ['body'] as const]),
    ),
  },
  aliases: { 'res.req': 'req', 'context.switchToHttp().getRequest()': 'req' },
};

const PARAMETER_NAMES: Partial<Record<Argument['kind'], string>> = {
  request: 'req',
  response: 'res',
  rawBody: 'req.rawBody',
};

/** The app's own functions that get a part of the request: custom decorators, an argument's pipe, the handler. */
export function liveCalls({ implementation, instance }: Handler, all: readonly Argument[]): LiveCall[] {
  const parameters: NonNullable<LiveCall['parameters']>[number][] = [];
  for (const argument of all) {
    parameters[argument.index] = isInput(argument)
      ? { in: argument.kind, name: argument.key }
      : PARAMETER_NAMES[argument.kind];
  }
  return [
    ...all.flatMap(({ factory }) => (factory ? [{ fn: factory, parameters: [undefined, 'context'] }] : [])),
    // Such a pipe names its schema in its code, as in `return taskSchema.parse(value)`.
    ...all.flatMap(({ pipes, index }) =>
      pipes
        .filter((pipe) => pipe.mentions('(?<!JSON\\.)(safeP|p)arse(Async)?') && !pipe.schemas.size)
        .flatMap(({ transform: fn, fields }) =>
          fn ? [{ fn, self: fields, parameters: [parameters[index]] }] : [],
        ),
    ),
    { fn: implementation, self: instance, parameters: [...parameters] },
  ];
}

/** The guards and interceptors that stand on a handler or on its controller. */
export function enhancerCalls({ controller, implementation, module }: Handler): LiveCall[] {
  return [controller, implementation]
    .flatMap((target) =>
      [metadataOf(target, 'guards') ?? [], metadataOf(target, 'interceptors') ?? []].flat(),
    )
    .flatMap((given) => {
      const self: unknown = module.injectables.get(given)?.instance ?? peek(given, 'prototype') ?? given;
      return ['canActivate', 'intercept']
        .map((name) => peek(self, name))
        .filter((fn): fn is AppFunction => typeof fn === 'function')
        .map((fn) => ({ fn, self, parameters: ['context'] }));
    });
}
