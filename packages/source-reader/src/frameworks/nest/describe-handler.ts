import type { JsonSchema } from '@x/core';
import {
  bodyParserFacts,
  type InputLocation,
  type InputSource,
  type Route,
  type RouteFacts,
} from '@x/scanner';
import ts from 'typescript';
import { callValue, constructorOf, lineageOf } from '../../evaluation/calls';
import { decoratorsOf } from '../../evaluation/decorators';
import { evaluateList } from '../../evaluation/expressions';
import { dig, getMember } from '../../evaluation/members';
import type { Scope } from '../../evaluation/scope';
import {
  ClassValue,
  Closure,
  flatten,
  likely,
  Opaque,
  textOf,
  UNKNOWN,
  type Call,
  type Value,
} from '../../evaluation/values';
import { defaultStrategyName, strategyFacts } from '../../libraries/passport';
import { uploadFacts } from '../../libraries/uploads';
import { finishSchema, isSchemaValue, readShape, schemaHeldBy } from '../../schemas/read-shape';
import type { Description } from '../framework';
import { REQUEST, traceRequest, type Spelling } from '../trace-request';
import { declaredType, dtoSchema } from './dto-schema';
import { listedIn } from './modules';
import type { NestApp } from './nest-app';
import { classOptions, parsedValue, readPipe, type Pipe } from './pipes';
import { fieldSchema, swaggerFacts } from './swagger';

/** A method of a controller that answers requests. */
export interface Handler {
  controller: ClassValue;
  node: ts.MethodDeclaration;
  scope: Scope;
}

/** A parameter that takes a part of the request, or with `key` one field of it. */
interface Argument {
  location: InputLocation;
  key: string | undefined;
  type: unknown;
  pipes: Pipe[];
  /** As in `@Body({ schema })`. */
  schema: Value;
}

const PARTS = new Map<string, InputLocation>([
  ['Param', 'path'],
  ['Query', 'query'],
  ['Body', 'body'],
  ['Headers', 'header'],
]);
const MEMBERS = { path: 'params', query: 'query', body: 'body', header: 'headers' };
const SPELLING = Object.fromEntries(
  Object.entries(MEMBERS).map(([location, name]) => [`req.${name}`, location]),
) as Spelling;

/** Nest's interceptors, each with the method of multer that it calls. */
const UPLOADS = new Map([
  ['FileInterceptor', 'single'],
  ['FilesInterceptor', 'array'],
  ['FileFieldsInterceptor', 'fields'],
  ['AnyFilesInterceptor', 'any'],
  ['NoFilesInterceptor', 'none'],
]);

/** What a handler takes, from its decorators and the pipes of the app, the controller and the method. */
export function describeHandler(handler: Handler, route: Route, app: NestApp): Description {
  const { controller, node, scope } = handler;
  const call = { run: scope.run, node };
  const decorators = [
    ...lineageOf(controller).flatMap((each) => decoratorsOf(each.node, each.scope)),
    ...decoratorsOf(node, scope),
  ];
  const used = (name: string): Value[] =>
    decorators
      .filter((each) => each.name === name)
      .flatMap(({ args }) => flatten(args))
      .map(likely);
  const shared = [...globalPipes(app, call), ...used('UsePipes').map((each) => readPipe(each, call))];
  const parameters = node.parameters.map((each) => ({
    node: each,
    decorator: decoratorsOf(each, scope).find(({ name }) => !name.startsWith('Api')),
  }));
  const inputs = parameters.flatMap(({ node: { type }, decorator }): Argument[] => {
    const location = decorator?.origin === '@nestjs/common' ? PARTS.get(decorator.name) : undefined;
    if (!decorator || !location) return [];
    const key = textOf(decorator.args[0]);
    const given = decorator.args.slice(key === undefined ? 0 : 1);
    const pipes = location === 'header' ? [] : [...shared, ...given.map((each) => readPipe(each, call))];
    const schema = given
      .map((each) => (each instanceof Opaque ? undefined : dig(each, 'schema')))
      .find(isSchemaValue);
    return [{ location, key, type: declaredType(type, scope), pipes, schema }];
  });

  const demandsFile = parameters.some(({ node: each }) =>
    /ParseFilePipe(?![^]*fileIsRequired: false)/.test(each.getText()),
  );
  const uploads = used('UseInterceptors').flatMap((each) => {
    const method = each instanceof Opaque ? UPLOADS.get(each.name) : undefined;
    return method ? [uploadFacts(method, (each as Opaque).args, demandsFile)] : [];
  });
  const documented = swaggerFacts(decorators, (type) => dtoSchema(type, {}));
  const isForm = [...uploads, ...documented].some(({ bodyType }) => bodyType?.includes('form'));

  const request = new Opaque(REQUEST, 'req');
  const args = parameters.map(({ decorator }) => argumentValue(decorator, request));
  const facts: RouteFacts[] = [
    ...inputs.flatMap((argument) => argumentFacts(argument, inputs, isForm)),
    ...used('UseGuards').flatMap((guard) => guardFacts(guard, app)),
    ...uploads,
    ...documented,
    ...parserFacts(app),
    { source: 'handler', tags: [controller.name.replace(/(?<=.)Controller$/, '')].filter(Boolean) },
    ...traceRequest(
      Object.assign(new Closure(node, scope), { bound: { self: UNKNOWN, args: [] } }),
      args,
      SPELLING,
      route,
      call,
    ).facts,
  ];
  return { facts, handler: node, middleware: [] };
}

/** Nest adds its JSON parser only where the app has none. A handler's decorators say more than shared parsers. */
function parserFacts({ parsers, isOnFastify }: NestApp): RouteFacts[] {
  if (isOnFastify) return [];
  const all = parsers.some(({ kind }) => kind === 'json') ? parsers : [...parsers, { kind: 'json' } as const];
  return bodyParserFacts(all, []).map((facts) => ({ ...facts, source: 'path' }));
}

function argumentValue(decorator: Opaque | undefined, request: Opaque): Value {
  if (/^Req(uest)?$/.test(decorator?.name ?? '')) return request;
  const location = PARTS.get(decorator?.name ?? '');
  const key = textOf(decorator?.args[0]);
  return location ? dig(request, MEMBERS[location], ...(key === undefined ? [] : [key])) : UNKNOWN;
}

/** What an argument's pipes enforce, what is documented for it, and what its type says, each under its source. */
function argumentFacts(argument: Argument, all: readonly Argument[], isForm: boolean): RouteFacts[] {
  const { location, key, type, pipes } = argument;
  const sharesPart = all.some((other) => other !== argument && other.location === location);
  const state = (source: InputSource, schema: JsonSchema, isRequired = false): RouteFacts => {
    const whole = sharesPart && schema.type === 'object' ? { ...schema, additionalProperties: true } : schema;
    return {
      source,
      inputs: { [location]: key === undefined ? whole : fieldSchema(key, schema, isRequired) },
    };
  };
  const parsed = parsedValue(pipes);
  const facts = parsed ? [state('validator', parsed.schema, parsed.isRequired)] : [];

  // A pipe with one schema that all arguments go through is meant for the whole body, or else the whole query.
  const wholes = all.filter((each) => each.key === undefined && each.location !== 'header');
  const target = wholes.find((each) => each.location === 'body') ?? wholes[0];
  const piped = pipes.findLast(
    (pipe) =>
      pipe.schema &&
      (argument === target || all.every((other) => other === argument || !other.pipes.includes(pipe))),
  );
  const shape = readShape(piped?.schema ?? argument.schema ?? schemaHeldBy(type as Value));
  if (shape) return [...facts, state('validator', finishSchema(shape), !shape.isOptional && !parsed)];

  const validating = pipes.flatMap((pipe) => classOptions(pipe) ?? []);
  const whitelist = validating.some((each) => each.whitelist);
  const { enableImplicitConversion } = validating[0] ?? {};
  const options = {
    ...validating.at(-1),
    whitelist,
    enableImplicitConversion,
    asText: isForm || location !== 'body',
  };
  const schema = dtoSchema(type, options);
  if (schema.type !== 'object') return facts;
  const ruled = Object.keys(dtoSchema(type, options, true).properties ?? {});
  const source = !ruled.length ? 'openapi' : validating.length ? 'validator' : 'types';
  return [...facts, state(source, schema, Boolean(schema.required?.length))];
}

const pipesByApp = new WeakMap<NestApp, Pipe[]>();

function providersOf(app: NestApp): Value[] {
  return app.modules.flatMap((module) => listedIn(module, 'providers')).map(likely);
}

function globalPipes(app: NestApp, call: Call): Pipe[] {
  if (!pipesByApp.has(app)) {
    const provided = providersOf(app)
      .filter(
        (each) =>
          !(each instanceof ClassValue) &&
          (dig(each, 'provide') as Partial<Opaque> | undefined)?.name === 'APP_PIPE',
      )
      .map(
        (each) =>
          dig(each, 'useValue') ??
          dig(each, 'useClass') ??
          callValue(getMember(each, 'useFactory'), [UNKNOWN], call),
      );
    pipesByApp.set(
      app,
      [...provided, ...app.pipes].map((each) => readPipe(each, call)),
    );
  }
  return pipesByApp.get(app) ?? [];
}

/** What the strategy behind `AuthGuard(name)` reads. It is a provider that extends `PassportStrategy(Strategy)`. */
function guardFacts(guard: Value, app: NestApp): RouteFacts[] {
  const baseOf = (type: Value): Value => lineageOf(type).at(-1)?.prototype ?? type;
  const mixin = baseOf(guard);
  const name = mixin instanceof Opaque && mixin.name === 'AuthGuard' ? textOf(mixin.args[0]) : undefined;
  if (name === undefined) return [];
  return providersOf(app).flatMap((provider) => {
    const base = baseOf(provider);
    if (!(provider instanceof ClassValue) || !(base instanceof Opaque) || base.name !== 'PassportStrategy')
      return [];
    const [strategy, ownName = defaultStrategyName(strategy)] = base.args;
    const superCall = constructorOf(provider)
      ?.body?.statements.filter(ts.isExpressionStatement)
      .map(({ expression }) => expression)
      .find(ts.isCallExpression);
    return ownName === name
      ? strategyFacts(strategy, superCall && evaluateList(superCall.arguments, provider.scope)[0])
      : [];
  });
}
