import type { AclRules } from '../acl/acl-rules';
import type { ApprovalOptions } from '../approval/approvals';
import type { JobOptions } from '../jobs/jobs';
import type { AdmissionOptions } from '../limits/admission';
import type { Logger } from '../logger';
import type { Context } from '../module/context';
import type { ModuleFilter } from '../module/module-filter';
import type { McpRequest } from '../telemetry/call-observer';
import type { TelemetryOptions } from '../telemetry/telemetry-options';
import type { Middleware } from './middleware';

/** The rules, limits and records that apply to every call. */
export interface ExecutorOptions extends AdmissionOptions, ApprovalOptions, JobOptions, TelemetryOptions {
  /** Who may call what: the path of an ACL file, or its rules as data. Without it, every call is allowed. */
  acl?: string | AclRules;
  middleware?: readonly Middleware[];
  /** The time limit of a call, with its middleware and nested calls. The default is 30,000; 0 is no limit. */
  timeoutMs?: number;
  /** Check the inputs of scanned routes against their schemas too, in place of leaving that to the app. */
  validateInputs?: boolean;
  /** How deeply objects and arrays may be nested in a call's inputs. The default is 64; 0 is no limit. */
  maxInputDepth?: number;
  /** How deeply modules may call each other. The default is 32. */
  maxCallDepth?: number;
  /** How often a module that calls itself may stand in one chain. The default is 3. */
  maxModuleRepeats?: number;
  logger?: Logger;
}

/** The context of a call, and how the surface that makes it narrows the modules. */
export interface CallOptions extends Partial<Context> {
  /** A module outside the filter is treated as unknown. Nested calls are not narrowed. */
  filter?: ModuleFilter;
  /** Tells a module that can answer whole or in chunks which to do. The default is whether progress is asked for. */
  wantsChunks?: boolean;
  /** The MCP request behind the call, for its span. */
  mcp?: McpRequest;
}
