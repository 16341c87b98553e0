import type { AppRegistryOptions } from '@x/scanner';
import type { EndpointOptions } from '@x/server';

/** Which routes become tools, and how they are served. */
export interface MountOptions extends AppRegistryOptions, EndpointOptions {}
