export { createEndpoint, type Endpoint, type EndpointOptions } from './create-endpoint';
export type { FetchExtra } from './http/fetch-handler';
export type { HttpOptions } from './options';
