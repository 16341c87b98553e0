import type { Server } from 'node:http';
import type { Executor, Module } from '@x/core';
import type { ScanOptions } from '@x/scanner';
import type { NeutralRoute } from './neutral-route';

/** The `Link` header that app-wide middleware puts on every response. */
export const HELP_LINK = '</help>; rel="help"';

interface Mounted {
  executor: Executor;
  close(): Promise<void>;
}

/** `mountMcp` is called ahead of the body parser, the routes and the 404 handler, behind them all, or never. */
export type Placement = 'first' | 'last' | 'never';

/** One framework at one version. */
export interface Target {
  name: string;
  /**
   * Builds an app with a JSON body parser, middleware that sets `HELP_LINK`, these routes, a 404 handler
   * and an error handler. Its server is not listening yet.
   */
  build(routes: readonly NeutralRoute[], placement: Placement, options: object): Promise<BuiltApp>;
}

export interface BuiltApp {
  server: Server;
  mcp: Mounted | undefined;
  scan(options?: ScanOptions): Promise<Module[]>;
  /** Releases what the framework holds beside the server. */
  dispose?(): Promise<void>;
}
