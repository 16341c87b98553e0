// What the server sends, from packages/server/src/explorer and rest.
import type { Example, HttpDetails, JsonSchema, WireError } from '@x/core';

interface ServerInfo {
  name: string;
  version: string;
  instructions?: string;
  /** Relative to the page. */
  mcpUrl: string;
  allowExecute: boolean;
  toolSearch: boolean;
}

export interface ToolSummary {
  id: string;
  name: string;
  description: string;
  tags: string[];
  method?: string;
  path?: string;
  annotations: Record<
    'readonly' | 'destructive' | 'idempotent' | 'requiresApproval' | 'streaming' | 'background',
    boolean
  >;
  warnings: string[];
  tokens: number;
}

export interface Catalog {
  server: ServerInfo;
  /** The ID of whoever the server takes the visitor for. */
  caller?: string;
  tools: ToolSummary[];
}

/** Where an input goes in the request, and where its schema came from. */
export interface InputOrigin {
  key: string;
  in: string;
  name: string | null;
  source: string;
}

export interface ToolDetail extends ToolSummary {
  documentation?: string;
  examples: Example[];
  inputs: InputOrigin[];
  outputSchema?: JsonSchema;
  isOutputChecked: boolean;
  /** The tool as `tools/list` gives it. */
  /** As the definition's input schema, but with every input, whatever its name. */
  formSchema: JsonSchema;
  definition: { inputSchema: JsonSchema };
}

export type Content =
  | { type: 'text'; text: string }
  | { type: 'image' | 'audio'; mimeType: string; data: string }
  | { type: 'resource'; resource: { uri: string; mimeType: string } & ({ text: string } | { blob: string }) };

export interface Success {
  content: Content[];
  http?: HttpDetails;
}

/** The call waits for a person's answer. */
export interface Question {
  ticket: string;
  message: string;
  schema: JsonSchema;
}

/** A tool's error has every field. A request that was turned away before any tool has only a message. */
export type Failure = Partial<WireError> & { message: string; status?: number };
