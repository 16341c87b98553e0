import { subscribe } from 'node:diagnostics_channel';
import type { FastifyInstance, RouteOptions } from 'fastify';

export interface Registration {
  /** With the prefixes of its plugins. Fastify goes on to change the one in `options`. */
  url: string;
  options: RouteOptions;
  /** The plugin that added the route. It knows the shared schemas. */
  plugin: FastifyInstance;
}

// By server, which an app shares with all its plugins.
const apps = new WeakMap<object, Registration[]>();

// Fastify tells of a route only as it is added, so each app is watched from the moment it is made.
subscribe('fastify.initialization', (message) => {
  const { fastify } = message as { fastify: FastifyInstance };
  const registrations: Registration[] = [];
  apps.set(fastify.server, registrations);
  fastify.addHook('onRoute', function (options) {
    registrations.push({ url: options.url, options, plugin: this });
  });
});

/** The routes that an app has been given. The list grows with the app. */
export function registrationsOf(app: FastifyInstance): readonly Registration[] {
  const registrations = apps.get(app.server);
  if (registrations) return registrations;
  throw new TypeError('Expected a Fastify app that was made after this adapter was imported.');
}
