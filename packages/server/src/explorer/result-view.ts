import type { Module, ModuleResult } from '@x/core';
import { toolResult } from '../tools/tool-result';

/** A result as an agent gets it, cut to the same size, with the route's status and headers beside it. */
export function resultView(result: ModuleResult, module: Module | undefined, maxBytes: number): object {
  const { content, structuredContent, _meta } = toolResult(result, module, maxBytes);
  return { content, structuredContent, http: _meta?.http };
}
