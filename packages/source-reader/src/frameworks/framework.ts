import type { AppAdapter, Route, RouteFacts } from '@x/scanner';
import type ts from 'typescript';
import type { Library } from '../evaluation/evaluation';
import type { Call, Value } from '../evaluation/values';

export type FrameworkName = 'express' | 'nest' | 'hono';

/** A route that was found in the source. It has no handlers, as nothing ran. */
export interface SourceRoute extends Route {
  /** It is added only under a condition that the source does not settle. */
  conditional?: true;
}

/** What is particular to one framework. One is made for each reading. */
export interface Framework {
  name: FrameworkName;
  library: Library;
  /** The apps that were made and are part of no other. */
  apps(): FoundApp[];
  /** Makes an app of what an entry exports instead of one, such as a router or a module. */
  adopt?(exported: Value, call: Call): void;
}

export interface FoundApp {
  value: Value;
  node: ts.Node;
  /** It listens, or is handed to a server. */
  isServed: boolean;
  /** A router that is no app by itself. */
  isPart?: boolean;
  precedence: AppAdapter['precedence'];
  /** Its query parser is known not to read brackets. */
  isQueryFlat?: boolean;
  listRoutes(): FoundRoute[];
}

export interface FoundRoute {
  route: SourceRoute;
  /** The call that adds it, or the name of its controller's method. */
  node: ts.Node;
  describe(): Description;
}

/** What a route's validators and decorators say, and the functions in which to look for more. */
export interface Description {
  facts: RouteFacts[];
  handler: ts.FunctionLikeDeclaration | undefined;
  middleware: ts.FunctionLikeDeclaration[];
  /** Middleware from a package may read a body that the app's own code never sees. */
  mayReadBody?: boolean;
}
