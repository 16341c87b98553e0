import type { ModuleDefinition } from '@x/core';
import type { Binding } from '../binding';
import { readAnnotations } from './stored-annotations';

type Definition = Omit<
  ModuleDefinition,
  'id' | 'description' | 'execute' | 'inputSchema' | 'outputSchema'
> & {
  description: string | undefined;
};

/** What a binding says of its module, whatever its target. `display` comes before the plain keys. */
export function definitionOf(binding: Binding): Definition {
  const { display = {}, annotations, metadata: { x_scan: stored, ...metadata } = {} } = binding;
  const guidance = display.mcp?.guidance ?? display.guidance;
  const notes = [display.documentation ?? binding.documentation, guidance].filter(Boolean);
  return {
    description: [display.mcp?.description, display.description, binding.description].find((text) =>
      text?.trim(),
    ),
    documentation: notes.length ? notes.join('\n\n') : undefined,
    tags: display.tags ?? binding.tags,
    version: binding.version,
    annotations: annotations && readAnnotations(annotations),
    examples: binding.examples ?? stored?.examples,
    timeoutMs: stored?.timeout_ms,
    metadata: { ...metadata, ...(binding.display && { display }) },
  };
}
