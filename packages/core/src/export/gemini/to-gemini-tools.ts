import type { Executor } from '../../executor/executor';
import type { Registry } from '../../module/registry';
import type { JsonSchema } from '../../schema/json-schema';
import { listTools, type ExportOptions, type Tool } from '../list-tools';
import { fitsGeminiSchema, toGeminiSchema, type GeminiSchema } from './gemini-schema';
import { toGeminiKeywords } from './to-gemini-keywords';

interface FunctionDeclaration {
  name: string;
  description: string;
  parameters?: GeminiSchema;
  /** Stands in for `parameters` where those cannot say the shape, as for an open object or recursion. */
  parametersJsonSchema?: JsonSchema;
}

/** One entry of `tools` in a Gemini request. */
export interface GeminiTool {
  functionDeclarations: FunctionDeclaration[];
}

/**
 * Describes modules as `tools` for Gemini: one entry that declares them all. The executor accepts their names.
 *
 * @example
 * const tools = toGeminiTools(registry, { prefix: 'api.tasks' });
 * await ai.models.generateContent({ model, contents, config: { tools } });
 */
export function toGeminiTools(source: Registry | Executor, options: ExportOptions = {}): GeminiTool[] {
  const { tools } = listTools(source, options, { name: 'Gemini', maxTools: 512 });
  return tools.length ? [{ functionDeclarations: tools.map(declarationOf) }] : [];
}

function declarationOf({ name, description, schema }: Tool): FunctionDeclaration {
  const { properties = {}, required = [], additionalProperties } = schema;
  // Gemini refuses an object with no properties, even at the root.
  if (!Object.keys(properties).length && !required.length && !additionalProperties)
    return { name, description };
  const known = toGeminiKeywords(schema);
  return fitsGeminiSchema(known)
    ? { name, description, parameters: toGeminiSchema(known) }
    : { name, description, parametersJsonSchema: known };
}
