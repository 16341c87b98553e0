import type { Example } from '@x/core';
import type { InputLocation, InputSource } from './route-facts';
import type { OpenPart } from './route-input';

/** The version of `metadata.x_scan` that this release writes, and the newest that it reads. */
export const FORMAT = 1;

/** What a binding file holds, and what `x-scan --output ts` exports. */
export interface Bindings {
  spec_version?: string;
  bindings: readonly Binding[];
}

/** One tool, in apcore's format. */
export interface Binding {
  module_id: string;
  /** `GET /tasks/:id`, `./users:create`, `./users:Users.create` or `Users.create`. */
  target: string;
  description?: string;
  documentation?: string;
  tags?: readonly string[];
  version?: string;
  /** In snake case, such as `requires_approval`. */
  annotations?: Readonly<Record<string, unknown>>;
  display?: Display;
  examples?: readonly Example[];
  input_schema?: Readonly<Record<string, unknown>>;
  output_schema?: Readonly<Record<string, unknown>>;
  /** A file that holds the two schemas, relative to the binding file. */
  schema_ref?: string;
  /** The schemas come from the target itself. That is the default where none is given. */
  auto_schema?: boolean | 'true' | 'permissive' | 'strict';
  metadata?: { x_scan?: StoredRoute; [key: string]: unknown };
}

interface Wording {
  alias?: string;
  description?: string;
  guidance?: string;
}

interface Display extends Wording {
  documentation?: string;
  tags?: readonly string[];
  mcp?: Wording;
  cli?: Wording;
  a2a?: Wording;
}

/** What x-scan needs, beside the schemas, to build a route's request without looking into the app. */
interface StoredRoute {
  format?: number;
  /** The route is no tool, and a scan does not bring it back. */
  hidden?: boolean;
  /** Tells the route from others on its method and path. */
  select?: { version?: string; headers?: Readonly<Record<string, string>> };
  /** The `modulePrefix` that the ID already has. */
  id_prefix?: string;
  /** By key. */
  inputs?: Readonly<Record<string, StoredInput>>;
  /** Where an argument goes that `inputs` does not name. */
  extras?: OpenPart;
  open?: readonly OpenPart[];
  body_type?: string;
  /** An object is sent even where no argument belongs to the body. */
  always_body?: boolean;
  /** A response that does not fit `output_schema` fails the call. */
  enforce_output?: boolean;
  timeout_ms?: number;
  examples?: readonly Example[];
  /** Fingerprints of what the last scan wrote, by which the next one tells a person's edits. */
  scanned?: string;
}

export interface StoredInput {
  in: InputLocation;
  /** The default is the key. Null stands for the whole body or query. */
  name?: string | null;
  source?: InputSource;
  /** It takes only files. */
  file?: boolean;
}
