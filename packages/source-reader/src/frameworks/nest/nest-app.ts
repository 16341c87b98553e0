import type { BodyParser } from '@x/scanner';
import { BASE_INSTANCE } from '../../evaluation/calls';
import { dig } from '../../evaluation/members';
import {
  ClassValue,
  isGuess,
  likely,
  natives,
  ObjectValue,
  Opaque,
  textOf,
  UNKNOWN,
  type Behaviour,
  type Call,
  type Value,
} from '../../evaluation/values';
import { readParser, readParserCall } from '../../libraries/body-parsers';
import { inject } from '../../libraries/injection';
import { scanModules, type NestModule } from './modules';

const UNKNOWN_PREFIX = 'The global prefix is not known, so the paths and IDs of the routes lack it.';

/** What `NestFactory.create()` gives. It keeps the settings that bear on routes. */
export class NestApp extends ObjectValue {
  readonly modules: NestModule[];
  readonly isOnFastify: boolean;
  prefix = '';
  isPrefixGuessed = false;
  /** The routes that go without the prefix. */
  excluded: Value;
  /** The options of `enableVersioning()`. */
  versioning: Value;
  readonly pipes: Value[] = [];
  readonly parsers: BodyParser[] = [];
  isServed = false;

  constructor([root, adapter]: Value[], call: Call) {
    super();
    call.run.effects++;
    this.modules = scanModules(root, call);
    const platform = likely(adapter);
    const made = platform instanceof ObjectValue ? dig(platform, BASE_INSTANCE) : platform;
    this.isOnFastify = made instanceof Opaque && made.origin.includes('fastify');
    this.prototype = new Opaque('@nestjs/core', 'app');

    const setting =
      (set: (args: Value[], call: Call) => unknown): Behaviour =>
      (args, inner) => {
        inner.run.effects++;
        // What the variables that are set speak against is left undone.
        if (inner.run.condition?.isLikely !== false) set(args, inner);
        return this;
      };
    const methods = natives({
      setGlobalPrefix: setting(([prefix, options], { run, node }) => {
        if (likely(prefix) instanceof Opaque) run.warn(node, UNKNOWN_PREFIX);
        this.isPrefixGuessed =
          isGuess(prefix) ||
          prefix instanceof Opaque ||
          (!!run.condition && run.condition.isLikely === undefined);
        this.prefix = textOf(prefix) ?? '';
        this.excluded = dig(options, 'exclude');
      }),
      enableVersioning: setting(([options]) => (this.versioning = options ?? new ObjectValue())),
      useGlobalPipes: setting((pipes) => this.pipes.push(...pipes)),
      use: setting((given) => this.parsers.push(...given.flatMap(readParserCall))),
      useBodyParser: setting(([kind, options]) => this.parsers.push(...readParser(textOf(kind), options))),
      listen: setting(() => (this.isServed = true)),
      get: ([type], inner) =>
        type instanceof ClassValue || type instanceof Opaque ? inject(type, inner) : UNKNOWN,
      ...Object.fromEntries(CHAINED.map((name) => [name, () => this])),
    });
    for (const [name, method] of Object.entries(methods)) this.properties.set(name, method);
    this.properties.set('resolve', methods.get);
  }
}

const CHAINED = [
  'select',
  'init',
  'enableShutdownHooks',
  'useGlobalFilters',
  'useGlobalGuards',
  'useGlobalInterceptors',
];
