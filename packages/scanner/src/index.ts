export type {
  AppAdapter,
  AppFunction,
  AppRequest,
  AppResponse,
  ListOptions,
  Route,
  RouteTable,
  ScanWarning,
} from './adapter';
export { callsNext } from './calls-next';
export { parsePath, type PathSyntax } from './paths/parse-path';
export type { PathPart } from './paths/path-part';
export type { FieldParser, FieldSyntax, FieldSyntaxes } from './request/field-syntax';
export type { InputLocation, InputSource, RouteFacts } from './route-facts';
export type { Reading, RouteReader } from './route-reader';
export type { ScanOptions } from './scan-options';
export { markerOf, markTool, type ToolOptions } from './tool-marker';
export { closureOf } from './closures/closure-of';
export { contextOfNodeRequest, isToolCall } from './node/context-of-node-request';
export { dispatchToNode } from './node/dispatch-to-node';
export { followApp } from './follow-app';
export type { RouteInput } from './inputs/route-input';
export { idOfName } from './naming/id-word';
export {
  toOpenApiDocument,
  type OpenApiDocument,
  type OpenApiDocumentOptions,
} from './export/to-open-api-document';
export { routeOf, type ModuleRoute } from './route-module';
export { scanApp } from './scan-app';
export type { ScanResult } from './scan-live-app';
export type { Binding, Bindings } from './bindings/binding';
export { loadBindings, type LoadBindingsOptions, type LoadedBindings } from './bindings/load-bindings';
export { matchBindings, type BindingMatch } from './bindings/match-bindings';
export { readBindingFiles, type BindingFile } from './bindings/read/read-binding-files';
export { bindingsIn } from './bindings/read/read-entries';
export { toBinding } from './bindings/to-binding';
export { locationOf, type FunctionLocation } from './closures/location-of';
export { functionsBehind } from './live/functions-behind';
export { isChosenHeader } from './live/is-chosen-header';
export { strategyFacts } from './live/private-passport-strategies';
export { LiveReader } from './live/live-reader';
export type { LiveCall, PartParameter, RequestSpelling } from './live/request-spelling';
export { classToJsonSchema } from './classes/class-to-json-schema';
export type { ClassSchemaOptions, DecoratedClass, PropertyNote } from './classes/decorated-class';
export { openApiReader } from './openapi/open-api-reader';
export { operationFacts } from './openapi/operation-facts';
export { withOwnDocuments } from './openapi/with-own-documents';
export { parseFunction, type ParsedFunction, type Place } from './live/parse-function';
export { peek } from './live/peek';
