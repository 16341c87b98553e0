import type { Module } from '@x/core';
import type { ScanOptions } from '@x/scanner';
import type { EndpointOptions } from '@x/server';

/** Which routes become tools, and how they are served. */
export interface MountOptions extends ScanOptions, EndpointOptions {
  /** Hand-written modules to serve beside the app's own. */
  modules?: Iterable<Module>;
}
