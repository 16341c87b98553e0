// Neither platform has a public way to run its query parser short of a request: Express keeps it in an
// undocumented setting, and Fastify leaves functions out of `initialConfig`.
import type { FieldParser } from '@x/scanner';
import type { ExpressApp, FastifyApp } from '../app/platform-of';

interface FastifyOptions {
  querystringParser?: FieldParser;
  routerOptions?: FastifyOptions;
}

export function expressQueryParser(app: ExpressApp): FieldParser | undefined {
  return (app as { settings?: Record<string, FieldParser | undefined> }).settings?.['query parser fn'];
}

/** The app's own parser, if it gave Fastify one. */
export function fastifyQueryParser(app: FastifyApp): FieldParser | undefined {
  const key = Object.getOwnPropertySymbols(app).find(({ description }) => description === 'fastify.options');
  const options = key && (Reflect.get(app, key) as FastifyOptions);
  return options?.routerOptions?.querystringParser ?? options?.querystringParser;
}
