import type { Content, HttpDetails, JsonSchema, Module, ModuleError, ModuleResult } from '@x/core';
import { limitsOf } from '../options/limits-of';
import { fitResult, type FittedResult } from './fit-result';
import { narrowingAdvice } from './narrowing-advice';
import { toJsonValue } from './to-json-value';
import { guessedSchemaOf, needsWrapping } from './tool-schemas';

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

/** The keywords that a value may no longer meet once it has lost some of these. */
const BROKEN_BY_CUTTING = {
  items: /"(minItems|contains|oneOf|not|if)":/,
  characters: /"(minLength|pattern|format|enum|const|uniqueItems|oneOf|not|if)":/,
};

/** The result of a module's call, cut to `maxResultBytes` with a note. */
export function toolResult(
  result: ModuleResult,
  module: Module | undefined,
  maxResultBytes = limitsOf({}).maxResultBytes,
): ToolResult {
  const fitted = fitResult(result, maxResultBytes);
  const cutNote = fitted.omissions.length
    ? [
        `This result was cut to fit the limit of ${maxResultBytes} bytes.`,
        ...fitted.omissions,
        module && narrowingAdvice(module),
      ]
    : [];
  const note = [result.incomplete, ...cutNote].filter(Boolean).join(' ');
  return {
    content: [...fitted.content.map(toolContent), ...(note ? [{ type: 'text', text: note } as const] : [])],
    ...(module?.outputSchema && !module.annotations.background
      ? heldTo(module.outputSchema, fitted)
      : unchecked(fitted, note, module)),
    ...(result.http && { _meta: { http: result.http } }),
  };
}

/** It has no structured content, since clients would hold that to the tool's output schema. */
export function errorResult(error: ModuleError): ToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(toJsonValue(error)) }], isError: true };
}

type Structured = Pick<ToolResult, 'structuredContent' | 'isError'>;

/** A client throws away a success that does not fit the schema, so one whose cut may not is sent as an error. */
function heldTo(schema: JsonSchema, { json, cuts }: FittedResult): Structured {
  const mayNotFit = cuts.some(
    ({ unit }) => unit === 'keys' || BROKEN_BY_CUTTING[unit].test(JSON.stringify(toJsonValue(schema))),
  );
  if (mayNotFit) return { isError: true };
  if (json === undefined) return {};
  const result: unknown = JSON.parse(json);
  return { structuredContent: isObject(result) && !needsWrapping(schema) ? result : { result } };
}

function unchecked({ json, content }: FittedResult, note: string, module: Module | undefined): Structured {
  // A client wants structured content from every tool that has an output schema, even for a 204.
  if (json === undefined && !(module && guessedSchemaOf(module))) return {};
  const text = content[0]?.type === 'text' ? content[0].text : null;
  const result: unknown = json === undefined ? text : JSON.parse(json);
  // Some clients show a model the structured content alone, so the note is there too.
  return {
    structuredContent: { ...(isObject(result) ? result : { result }), ...(note && { _incomplete: note }) },
  };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function toolContent(content: Content): ToolContent {
  if (content.type === 'text') return content;
  const mimeType = content.contentType;
  if (content.type !== 'resource') return { type: content.type, mimeType, data: content.base64 };
  const body = 'text' in content ? { text: content.text } : { blob: content.base64 };
  return { type: 'resource', resource: { uri: content.uri, mimeType, ...body } };
}
