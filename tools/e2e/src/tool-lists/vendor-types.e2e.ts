import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  defineModule,
  Registry,
  toAnthropicTools,
  toGeminiTools,
  toOpenaiResponsesTools,
  toOpenaiTools,
} from '@x/core';
import ts from 'typescript';
import { z } from 'zod';

const registry = new Registry(
  [
    z.object({}),
    z.object({ tags: z.array(z.enum(['a', 'b']).nullable()).min(1), size: z.int().gt(0).optional() }),
    z.object({ id: z.union([z.string().max(9), z.number()]), at: z.object({ day: z.iso.datetime() }) }),
    z.object({ extra: z.record(z.string(), z.unknown()) }),
  ].map((inputSchema, n) =>
    defineModule({ id: `tool${n}`, description: 'A tool', inputSchema, execute() {} }),
  ),
);

const json = (value) => JSON.stringify(value);

// Both what each function is declared to give and what it does give.
const USER_CODE = `
import type { Tool as AnthropicTool } from '@anthropic-ai/sdk/resources/messages';
import { Type, type Tool as GeminiTool } from '@google/genai';
import type { ChatCompletionTool } from 'openai/resources/chat/completions';
import type { FunctionTool } from 'openai/resources/responses/responses';
import * as x from '@x/core';

declare const registry: x.Registry;
export const chat: ChatCompletionTool[][] = [x.toOpenaiTools(registry), ${json(toOpenaiTools(registry))}];
export const responses: FunctionTool[][] = [x.toOpenaiResponsesTools(registry), ${json(toOpenaiResponsesTools(registry))}];
export const anthropic: AnthropicTool[][] = [x.toAnthropicTools(registry), ${json(toAnthropicTools(registry))}];
export const gemini: GeminiTool[][] = [x.toGeminiTools(registry), ${json(toGeminiTools(registry)).replace(/"type":"([A-Z]+)"/g, 'type:Type.$1')}];
`;

test("each export fits the types of its vendor's SDK", () => {
  const file = join(__dirname, 'user-code.mts');
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.NodeNext };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (join(path) === file ? USER_CODE : readFileSync(path, 'utf8'));
  const program = ts.createProgram([file], options, host);
  const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});
