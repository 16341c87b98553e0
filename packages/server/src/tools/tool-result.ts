import type { Content, HttpDetails, Module, ModuleError, ModuleResult } from '@x/core';
import { limitsOf } from '../options/limits-of';
import { fitResult, type FittedResult } from './fit-result';
import { narrowingAdvice } from './narrowing-advice';
import { toJsonValue } from './to-json-value';
import { outputContract, type OutputContract } from './tool-schemas';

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

const MISFIT_NOTE =
  "The call succeeded, and this is its result. It is marked as an error only because it does not fit the tool's output schema. Do not repeat a change.";

/** The result of a module's call, cut to `maxResultBytes` with a note. */
export function toolResult(
  result: ModuleResult,
  module: Module | undefined,
  maxResultBytes = limitsOf({}).maxResultBytes,
): ToolResult {
  const contract = module && outputContract(module);
  const present = (fitted: FittedResult): ToolResult => {
    const cutNote = fitted.omissions.length
      ? [
          `This result was cut to fit the limit of ${maxResultBytes} bytes.`,
          ...fitted.omissions,
          module && narrowingAdvice(module, fitted.cuts),
        ]
      : [];
    const note = [result.incomplete, ...cutNote].filter(Boolean).join(' ');
    const data = structuredData(result, fitted, module, contract);
    // Some clients show a model the structured content alone, so the note is there too where the schema allows.
    const forms = data && note ? [{ ...data, _incomplete: note }, data] : [data];
    const structuredContent = forms.find((form) => form && (contract?.accepts(form) ?? true));
    // A client throws away a success that does not fit the schema, as after a cut or a hook.
    const misfits = contract && !structuredContent;
    const text = misfits ? `${note} ${MISFIT_NOTE}`.trim() : note;
    return {
      content: [...fitted.content.map(toolContent), ...(text ? [{ type: 'text', text } as const] : [])],
      ...(misfits ? { isError: true } : structuredContent && { structuredContent }),
      ...(fitted.http && { _meta: { http: fitted.http } }),
    };
  };
  const fitted = fitResult(result, maxResultBytes);
  const presented = present(fitted);
  // The schema may allow a cursor to be missing, and not to be null.
  return presented.isError && fitted.cuts.length
    ? present(fitResult(result, maxResultBytes, false))
    : presented;
}

/** It has no structured content, since clients would hold that to the tool's output schema. */
export function errorResult(error: ModuleError): ToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(toJsonValue(error)) }], isError: true };
}

function structuredData(
  { output }: ModuleResult,
  { json, content: [first] }: FittedResult,
  module: Module | undefined,
  contract: OutputContract | undefined,
): Record<string, unknown> | undefined {
  if (json !== undefined) {
    const result: unknown = JSON.parse(json);
    return isObject(result) && !contract?.wraps ? result : { result };
  }
  // A client wants structured content from every tool that has an output schema, even for a 204.
  if (!contract) return undefined;
  if (module?.outputSchema && typeof output !== 'string') return {};
  return { result: first?.type === 'text' ? first.text : null };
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
