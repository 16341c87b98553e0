import type { Context, Module } from '@x/core';
import type { FieldSyntaxes } from './field-syntax';
import type { PathPart } from './paths/path-part';
import type { RouteFacts } from './route-facts';
import type { ToolOptions } from './tool-marker';

/** Any function of the app. x-scan looks at these, and never calls one. */
export type AppFunction = (...parameters: never[]) => unknown;

/** All that x-scan needs from a framework: how to list an app's routes, and how to send it a request. */
export interface AppAdapter {
  readonly framework: string;
  /** How the app chooses among routes that match: the first one, or the one with the most literal path. */
  readonly precedence: 'order' | 'specificity';
  /** `dispatch` reports to each request's `watch`. Otherwise all that a call might reach is judged beforehand. */
  readonly watchesCalls?: boolean;
  /** Lists the routes without running any of them. */
  listRoutes(options?: ListOptions): RouteTable;
  /** Hand-written modules that the app itself declares, such as Nest providers' `@Tool()` methods. */
  listModules?(): Module[];
  /** For an app that builds its own classes: what runs a binding whose target is `Class.method`. */
  methodOf?(className: string, method: string): Module['execute'] | undefined;
  /** A cheap value that changes when a route is added. It is read before every call. */
  revision(): unknown;
  /** How the app reads lists and objects in a route's query and forms. It is asked at the first call. */
  syntaxesOf?(route: Route): FieldSyntaxes;
  /** Sends a request through the whole app, in process. It stops when the context's signal aborts. */
  dispatch(request: AppRequest): Promise<AppResponse>;
}

/** What the scanner needs of a listing. */
export interface ListOptions {
  /** Bindings say what the routes take, so the work of finding their `facts` can be saved. */
  withoutFacts?: boolean;
}

/** An app's routes, with what could not be listed. */
export interface RouteTable {
  /** Every route in the order that the app tries them, also those that will not become tools. */
  routes: Route[];
  /** What runs for requests outside any one route. */
  middleware?: AppMiddleware[];
  warnings?: ScanWarning[];
}

/** A function that was given to `use`, or the like. */
export interface AppMiddleware {
  /** The framework's own object for it, as `CallWatch.enter` is given it. */
  step: object;
  /** The whole path under which it runs. */
  path: string;
  matches: (path: string) => boolean;
  /** What `tool()` says of it. */
  marker?: ToolOptions;
  /** Whether it gives answers of its own, as a handler does. It is asked only where that matters. */
  answers: () => boolean;
}

/** One method on one path. */
export interface Route {
  /** In capitals, or `ALL`. */
  method: string;
  /** The whole path, as the framework spells it. */
  path: string;
  /** The parsed path. A route without one, such as a free-form RegExp, gets a warning and no tool. */
  template: PathPart[] | undefined;
  /** Whether the app would offer a request for this encoded path to the route. By default the template decides. */
  matches?: (path: string) => boolean;
  /** The route's own middleware, then its handler. */
  handlers: readonly AppFunction[];
  /** The framework's own objects for those functions, as `CallWatch.enter` is given them. */
  steps?: { middleware: readonly object[]; handlers: readonly object[] };
  /** Of a route that was read from source, and so has no handlers: how its handler begins. */
  code?: string;
  /** Where the handler is a method of a class: that class, and the method's name. */
  controller?: { type: abstract new (...parameters: never[]) => unknown; method: string };
  /** The handler may leave the request to a later route, as middleware does. */
  passesOn?: boolean;
  /** The API version, where the path does not show it. It leads the ID. */
  version?: string;
  /** Headers that select this route among others on its path, by lower-case name. Every call sends them. */
  headers?: Record<string, string>;
  /** What the user said with `tool()` or `@Tool()`. */
  marker?: ToolOptions;
  /** What the adapter could learn about the route. */
  facts?: RouteFacts[];
}

/** Something that could not be worked out. The message names the fix. */
export interface ScanWarning {
  /** Such as `POST /api/import`. A warning about the whole app has none. */
  route?: string;
  message: string;
}

/** The HTTP request that a tool call stands for. */
export interface AppRequest {
  method: string;
  /** The encoded path and query. */
  url: string;
  /** By lower-case name, with `host` and, where there is a body, its type and length. */
  headers: Record<string, string>;
  body: Uint8Array | undefined;
  /** The call. Its `request` holds the address that the app should see. */
  context: Context;
  /** Present for an adapter that `watchesCalls`. */
  watch?: CallWatch;
}

/** Follows one call through the app, to keep it from what its caller may not run and to learn how it went. */
export interface CallWatch {
  /** The route of the tool that was called. */
  readonly route: Route;
  /**
   * Ask before each function runs, with the request's method and encoded path as they are by then.
   * `handler` is the call's own, and `unlisted` is for the adapter to judge. One that is `barred` must not run.
   */
  enter(step: object, method: string, path: string): 'handler' | 'allowed' | 'barred' | 'unlisted';
  /** Says that the request was kept from a function before it had an answer. */
  stopped(): void;
  /** Says that a function threw, or passed an error on, before the request had an answer. */
  threw(thrown: unknown): void;
}

/** What the app answered to an `AppRequest`. */
export interface AppResponse {
  status: number;
  /** By lower-case name. */
  headers: Record<string, string>;
  /** The bytes as the app wrote them. Leaving the iteration early must end the request. */
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}
