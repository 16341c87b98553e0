// From an adapter to modules
export type { Binding, Bindings } from './binding';
export {
  toOpenApiDocument,
  type OpenApiDocument,
  type OpenApiDocumentOptions,
} from './export/to-open-api-document';
export { followApp } from './follow-app';
export { modulesOf } from './modules-of';
export { registryOf, type AppRegistryOptions } from './registry-of';
export type { RouteInput } from './route-input';
export { routeOf, type ModuleRoute } from './route-module';
export type { Reading, RouteReader } from './route-reader';
export { scanApp } from './scan-app';
export type { ScanResult } from './scan-live-app';
export type { ScanOptions } from './scan-options';
export { warningListener } from './warning-listener';

// What an adapter is made of
export type {
  AppAdapter,
  AppFunction,
  AppMiddleware,
  AppRequest,
  AppResponse,
  CallWatch,
  ListOptions,
  Route,
  RouteTable,
  ScanWarning,
} from './adapter';
export type { FieldParser, FieldSyntax, FieldSyntaxes } from './field-syntax';
export { idOfName } from './naming/id-word';
export { contextOfNodeRequest, isToolCall } from './node/context-of-node-request';
export { dispatchToNode } from './node/dispatch-to-node';
export { parsePath, type PathSyntax } from './paths/parse-path';
export type { PathPart } from './paths/path-part';
export type { InputLocation, InputSource, RouteFacts, SourceLocation } from './route-facts';
export { markerOf, markTool, type ToolOptions } from './tool-marker';

// For an adapter that has to learn a route's inputs from the running app
export { callsNext } from './calls-next';
export { validatorChainFacts, type ValidatorChain } from './chains/chain-facts';
export type { ChainStep } from './chains/step-schema';
export { classToJsonSchema } from './classes/class-to-json-schema';
export type { ClassSchemaOptions, DecoratedClass, PropertyNote } from './classes/decorated-class';
export { closureOf } from './closures/closure-of';
export { locationOf, type FunctionLocation } from './closures/location-of';
export { bodyParserFacts, readBodyParser, type BodyParser } from './inputs/body-parsers';
export { functionsBehind } from './live/functions-behind';
export { LiveReader } from './live/live-reader';
export { parseFunction, type ParsedFunction, type Place } from './live/parse-function';
export { peek } from './live/peek';
export { passportStrategyFacts } from './live/private-passport-strategies';
export type { LiveCall, PartParameter, RequestSpelling } from './live/request-spelling';
export { operationFacts } from './openapi/operation-facts';
export { withParameterStyle } from './openapi/parameters-schema';
export { withOwnDocuments } from './openapi/with-own-documents';
