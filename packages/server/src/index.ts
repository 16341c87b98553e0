export { asyncServe, type ServerHandler } from './async-serve';
export { createEndpoint, type Endpoint, type EndpointOptions } from './create-endpoint';
export type { FetchExtra } from './http/fetch-handler';
export type { HttpOptions } from './options';
export { serve, type RunningServer, type ServeOptions, type Transport } from './serve';
