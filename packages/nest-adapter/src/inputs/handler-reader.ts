import { LiveReader, type Route, type RouteFacts, type ScanWarning } from '@x/scanner';
import type { Container } from '../app/container';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { argumentFacts } from './argument-facts';
import { argumentsOf, isInput, type Argument } from './arguments-of';
import { fastifySchemaFacts } from './fastify-schema-facts';
import { enhancerCalls, liveCalls, NEST_SPELLING } from './live-calls';
import { extraModelsOf } from './model-schema';
import { operationFacts } from './operation-facts';
import { passportFacts } from './passport-facts';
import { Pipe } from './pipe';
import { pipedArguments } from './piped-arguments';
import { uploadFacts } from './upload-facts';

/** Reads what the handlers of one app take and give, from their decorators, pipes and code. */
export class HandlerReader {
  readonly #live = new LiveReader(NEST_SPELLING);
  readonly #container: Container;
  readonly #globalPipes: Pipe[];

  constructor(container: Container) {
    const config = container.applicationConfig;
    this.#container = container;
    const perRequest = config.getGlobalRequestPipes().map(({ metatype }) => metatype);
    this.#globalPipes = [...config.getGlobalPipes(), ...perRequest].map((pipe) => new Pipe(pipe));
  }

  /** Warnings about the whole app, to be taken after the last handler. */
  get warnings(): readonly ScanWarning[] {
    return this.#live.warnings;
  }

  read(handler: Handler, route: Route): RouteFacts[] {
    const all = argumentsOf(handler);
    const stated = [
      ...orWarning(() => uploadFacts(handler, all)),
      ...orWarning(() => operationFacts(handler)),
    ];
    const isForm = stated.some(({ bodyType }) => bodyType?.includes('form'));
    return [
      ...orWarning(() => this.#argumentsFacts(handler, all, isForm)),
      ...orWarning(() => fastifySchemaFacts(handler, this.#container)),
      ...orWarning(() => passportFacts(handler)),
      ...stated,
      ...completeness(all),
      ...orWarning(() => this.#live.read(liveCalls(handler, all), route)),
      ...orWarning(() => this.#live.readHeaders(enhancerCalls(handler))),
    ];
  }

  #argumentsFacts(handler: Handler, all: readonly Argument[], isForm: boolean): RouteFacts[] {
    const local = [handler.controller, handler.implementation].flatMap(
      (each) => metadataOf(each, 'pipes') ?? [],
    );
    const shared = [...this.#globalPipes, ...local.map((pipe) => Pipe.within(handler.module, pipe))];
    const warnings: string[] = [];
    const inputs = pipedArguments(all.filter(isInput), shared, (message) => warnings.push(message));
    const facts = inputs.flatMap((argument) =>
      argumentFacts(argument, {
        extraModels: extraModelsOf(handler),
        asText: isForm || argument.kind !== 'body',
        sharesPart: inputs.some((other) => other !== argument && other.kind === argument.kind),
      }),
    );
    return [...facts, { source: 'validator', warnings }];
  }
}

/** Where a handler can get at nothing but the fields that it names, it has no others. */
function completeness(all: readonly Argument[]): RouteFacts[] {
  if (all.some(({ kind }) => kind === 'request' || kind === 'custom')) return [];
  const unnamedFiles = all.some(({ kind }) => kind === 'file' || kind === 'rawBody');
  return (['query', 'body'] as const)
    .filter(
      (part) => all.every(({ kind, key }) => kind !== part || key) && !(part === 'body' && unnamedFiles),
    )
    .map((part) => ({ source: 'types', inputs: { [part]: { type: 'object', properties: {} } } }));
}

/** Reading calls bits of the app, such as `() => Task`. One that throws costs only what it would have told. */
function orWarning(read: () => RouteFacts[]): RouteFacts[] {
  try {
    return read();
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const warning = `Some of its decorators could not be read (${cause}). Give its inputs in @Tool({ inputSchema }).`;
    return [{ source: 'handler', warnings: [warning] }];
  }
}
