export type {
  AppAdapter,
  AppFunction,
  AppRequest,
  AppResponse,
  Route,
  RouteTable,
  ScanWarning,
} from './adapter';
export { callsNext } from './calls-next';
export { parsePath, type PathSyntax } from './paths/parse-path';
export type { PathPart } from './paths/path-part';
export type { InputLocation, InputSource, RouteFacts } from './route-facts';
export type { ScanOptions } from './scan-options';
export { markerOf, markTool, type ToolOptions } from './tool-marker';
