import type { Logger, LogOptions, ModuleFilter } from '@x/core';
import type { ScanWarning } from './adapter';
import type { Bindings } from './binding';
import type { RouteReader } from './route-reader';

/** Which routes become tools, and what is known about them beside the app itself. */
export interface ScanOptions extends ModuleFilter, Pick<LogOptions, 'logLevel' | 'logFormat'> {
  /** Only routes whose ID or path matches one of these regular expressions. */
  include?: readonly (string | RegExp)[];
  /** No route whose ID or path matches one of these. */
  exclude?: readonly (string | RegExp)[];
  /** Only routes that are marked with `tool()` or `@Tool()`. */
  markedOnly?: boolean;
  /** Put in front of every ID, to keep several apps apart: `shop` gives `shop.orders.list`. */
  modulePrefix?: string;
  /** Sent with every call, such as the credentials of a stdio client. They replace the caller's. */
  headers?: Readonly<Record<string, string>>;
  /** More of the caller's headers to pass to the app, beside credentials, language and trace headers. */
  forwardHeaders?: readonly string[];
  /** A directory of binding files, or what `x-scan --output ts` exports. Only the routes they name are tools. */
  bindings?: string | Bindings;
  /** A parsed Swagger 2.0 or OpenAPI 3 document that describes the routes. */
  openapi?: object;
  /** More sources of schemas and descriptions, such as the app's source code. */
  readers?: readonly RouteReader[];
  /** Publish what types and documents say that routes return, as output schemas that fail no call. */
  outputSchemas?: boolean;
  /** Hears each warning once, in place of the log. */
  onWarning?: (warning: ScanWarning) => void;
  logger?: Logger;
}
