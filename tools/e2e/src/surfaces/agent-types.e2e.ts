import { typeErrors } from './testing/type-errors';

test('the types need neither library', () => {
  const use = `import { Registry, toAiSdkTools } from '@x/core'; export const tools = toAiSdkTools(new Registry());`;
  const options = { skipLibCheck: false, skipDefaultLibCheck: true };
  expect(typeErrors({ 'use.mts': use }, options, /node_modules\/(ai|@langchain)\//)).toBe('');
});

test('the types fit both libraries, from both module systems', () => {
  const use = `import { Registry, toAiSdkTools, toLangChainTools } from '@x/core';
    import type { StructuredToolInterface } from '@langchain/core/tools';
    import { generateText } from 'ai';
    import { createAgent } from 'langchain';
    const forAiSdk = toAiSdkTools(new Registry(), { contextOf: (run) => ({ traceId: run.toolCallId }) });
    const forLangChain = toLangChainTools(new Registry());
    generateText({ model: 'a/b', prompt: '', tools: forAiSdk });
    createAgent({ model: 'a:b', tools: forLangChain });
    export const structured: StructuredToolInterface[] = forLangChain;`;
  expect(typeErrors({ 'use.mts': use, 'use.cts': use })).toBe('');
});
