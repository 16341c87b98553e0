import type { Module } from '@x/core';
import { describeTool } from '../tools/describe-tool';
import { formSchema } from '../tools/tool-schemas';

const CHARACTERS_PER_TOKEN = 4;

/** One row of the explorer's list. Its page reads these shapes by the types in apps/explorer/src/api. */
export function toolSummary(module: Module): object {
  const { id, description, tags, metadata } = module;
  const { readonly, destructive, idempotent, requiresApproval, streaming, background } = module.annotations;
  const { name, description: fullText, inputSchema } = describeTool(module);
  return {
    id,
    name,
    description,
    tags,
    method: textOf(metadata.http_method),
    path: textOf(metadata.http_path),
    annotations: { readonly, destructive, idempotent, requiresApproval, streaming, background },
    warnings: listOf(metadata.scan_warnings).filter(textOf),
    // What a client passes on to its model.
    tokens: Math.ceil(
      JSON.stringify({ name, description: fullText, inputSchema }).length / CHARACTERS_PER_TOKEN,
    ),
  };
}

/** All that the explorer shows of a tool. Metadata is picked from, since the rest of it may be private. */
export function toolDetail(module: Module): object {
  const { documentation, examples, outputSchema, metadata } = module;
  return {
    ...toolSummary(module),
    documentation,
    examples,
    inputs: listOf(metadata.http_inputs),
    outputSchema: outputSchema ?? metadata.http_output,
    isOutputChecked: outputSchema !== undefined,
    formSchema: formSchema(module),
    definition: describeTool(module),
  };
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
