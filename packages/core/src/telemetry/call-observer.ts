import type { Context } from '../module/context';
import type { Module } from '../module/module';
import type { ModuleResult } from '../module/module-result';

/** A `tools/call` request, in OpenTelemetry's terms. */
export interface McpRequest {
  requestId: string | number;
  protocolVersion?: string;
  /** `tcp` for HTTP, and `pipe` for stdio. */
  transport: 'tcp' | 'pipe';
}

/** A call as it was asked for, before any check. */
export interface ObservedCall {
  /** The ID or tool name, as the caller spelled it. */
  name: string;
  /** Nothing where the name is unknown. */
  module: Module | undefined;
  inputs: unknown;
  context: Context;
  /** Present where the call is the run of a background job. */
  jobId?: string;
  mcp?: McpRequest;
}

/** Stands around a whole call, so unlike middleware it sees refusals too. `proceed` fails with a `ModuleError`. */
export type CallObserver = (
  call: ObservedCall,
  proceed: (context: Context) => Promise<ModuleResult>,
) => Promise<ModuleResult>;

/** Runs a call inside its observers, outermost first. */
export function observe(
  [outermost, ...inner]: readonly CallObserver[],
  call: ObservedCall,
  run: (context: Context) => Promise<ModuleResult>,
): Promise<ModuleResult> {
  if (!outermost) return run(call.context);
  return outermost(call, (context) => observe(inner, { ...call, context }, run));
}
