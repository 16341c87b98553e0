import type { Content, HttpDetails, JsonSchema, ModuleError, ModuleResult } from '@x/core';
import { toJsonValue } from './to-json-value';
import { needsWrapping } from './tool-schemas';

type ToolContent =
  | { type: 'text'; text: string }
  | { type: 'image' | 'audio'; mimeType: string; data: string }
  | { type: 'resource'; resource: { uri: string; mimeType: string } & ({ text: string } | { blob: string }) };

/** The answer to `tools/call`, the same in every revision of the protocol. */
export interface ToolResult {
  [key: string]: unknown;
  content: ToolContent[];
  structuredContent?: Record<string, unknown>;
  isError?: true;
  _meta?: { http: HttpDetails };
}

export function toolResult(result: ModuleResult, outputSchema: JsonSchema | undefined): ToolResult {
  return {
    content: result.content.map(toolContent),
    ...(result.structured && { structuredContent: structuredContent(result.output, outputSchema) }),
    ...(result.http && { _meta: { http: result.http } }),
  };
}

/** It has no structured content, since clients would hold that to the tool's output schema. */
export function errorResult(error: ModuleError): ToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(toJsonValue(error)) }], isError: true };
}

function structuredContent(output: unknown, schema: JsonSchema | undefined): Record<string, unknown> {
  const result = toJsonValue(output);
  const isObject = typeof result === 'object' && result !== null && !Array.isArray(result);
  return isObject && !(schema && needsWrapping(schema)) ? (result as Record<string, unknown>) : { result };
}

function toolContent(content: Content): ToolContent {
  if (content.type === 'text') return content;
  const mimeType = content.contentType;
  if (content.type !== 'resource') return { type: content.type, mimeType, data: content.base64 };
  const body = 'text' in content ? { text: content.text } : { blob: content.base64 };
  return { type: 'resource', resource: { uri: content.uri, mimeType, ...body } };
}
