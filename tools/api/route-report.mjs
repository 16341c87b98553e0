import { Registry } from '@x/core';
import { createEndpoint, JWTAuthenticator } from '@x/server';
import { section } from './section.mjs';

/** The paths that an endpoint answers with every surface turned on. */
export async function routeReport() {
  const endpoint = createEndpoint(new Registry(), {
    sse: true,
    rpc: true,
    explorer: true,
    metricsCollector: true,
    authenticator: new JWTAuthenticator({ secret: 'a'.repeat(32) }),
    authorizationServers: ['https://login.example.com'],
  });
  await endpoint.close();
  return section('Paths of a mounted endpoint', endpoint.paths);
}
