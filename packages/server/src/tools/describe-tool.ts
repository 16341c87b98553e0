import { toolNameOf, type Example, type JsonSchema, type Module } from '@x/core';
import { wellFormedText } from '@x/core/internal';
import { toJsonValue } from './to-json-value';
import { outputContract, toolInputSchema } from './tool-schemas';

/** One entry of `tools/list`, the same in every revision of the protocol. */
export interface Tool {
  name: string;
  description: string;
  inputSchema: JsonSchema;
  outputSchema?: JsonSchema;
  annotations: Record<'readOnlyHint' | 'destructiveHint' | 'idempotentHint' | 'openWorldHint', boolean>;
  _meta?: { requiresApproval?: true; streaming?: true };
}

export function describeTool(module: Module): Tool {
  const { readonly, destructive, idempotent, openWorld, requiresApproval, streaming } = module.annotations;
  const meta = { ...(requiresApproval && { requiresApproval }), ...(streaming && { streaming }) };
  const outputSchema = outputContract(module)?.schema;
  return {
    name: toolNameOf(module.id),
    description: wellFormedText(descriptionOf(module)),
    inputSchema: toolInputSchema(module),
    ...(outputSchema && { outputSchema }),
    // A hint that is left out means "destructive" to a client, so all four are always sent.
    annotations: {
      readOnlyHint: readonly,
      destructiveHint: destructive,
      idempotentHint: idempotent,
      openWorldHint: openWorld,
    },
    ...((requiresApproval || streaming) && { _meta: meta }),
  };
}

/** Only the description is sure to reach a model. Clients cut long ones, so the long-form part is last. */
function descriptionOf({ description, annotations, examples, documentation }: Module): string {
  const jobNote = annotations.background && 'It runs in the background, and answers at once with a job_id.';
  const sampleCalls = examples.length ? ['Examples:', ...examples.map(exampleLine)].join('\n') : undefined;
  return [...new Set([description, jobNote, sampleCalls, documentation])].filter(Boolean).join('\n\n');
}

function exampleLine({ title, description, inputs, output }: Example): string {
  const json = (value: unknown): string => JSON.stringify(toJsonValue(value));
  const label = description ? `${title} (${description})` : title;
  return `- ${label}: ${json(inputs)}${output === undefined ? '' : ` returns ${json(output)}`}`;
}
