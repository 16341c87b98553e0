import { BaseChatModel } from '@langchain/core/language_models/chat_models';
import { AIMessage } from '@langchain/core/messages';
import { convertToOpenAITool } from '@langchain/core/utils/function_calling';
import { toAiSdkTools, toLangChainTools } from '@x/core';
import { generateText, stepCountIs } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { createAgent } from 'langchain';

/**
 * Each library runs an agent whose model makes the given calls, one a turn. `run` gives the schemas that the
 * model was offered, by name, and the results that it was shown.
 */
export const AI_SDK = {
  name: 'the AI SDK',
  toolsOf: toAiSdkTools,
  userOf: (run) => run.experimental_context.user,
  async run(tools, calls, { signal = undefined, user = undefined } = {}) {
    const turns = calls.map(([toolName, input], n) => [
      { type: 'tool-call', toolCallId: `call${n}`, toolName, input: JSON.stringify(input) },
    ]);
    const model = new MockLanguageModelV3({
      doGenerate: async () => ({
        content: turns.shift() ?? [{ type: 'text', text: 'Done' }],
        finishReason: { unified: 'tool-calls' },
        usage: { inputTokens: {}, outputTokens: {} },
        warnings: [],
      }),
    });
    const settings = { stopWhen: stepCountIs(10), abortSignal: signal, experimental_context: { user } };
    await generateText({ model, prompt: 'Go', tools, ...settings });
    const last = model.doGenerateCalls.at(-1);
    return {
      offered: Object.fromEntries(last.tools.map(({ name, inputSchema }) => [name, inputSchema])),
      shown: last.prompt
        .filter(({ role }) => role === 'tool')
        .map(({ content: [{ output }] }) => ({
          failed: output.type.startsWith('error'),
          content: output.value,
        })),
    };
  },
};

export const LANG_CHAIN = {
  name: 'LangChain',
  toolsOf: toLangChainTools,
  userOf: (run) => run.configurable.user,
  async run(tools, calls, { signal = undefined, user = undefined } = {}) {
    const turns = calls.map(([name, args], n) => [{ id: `call${n}`, name, args }]);
    const seen = {};
    class ScriptedModel extends BaseChatModel {
      _llmType() {
        return 'scripted';
      }
      bindTools(bound) {
        const functions = bound.map((each) => convertToOpenAITool(each).function);
        seen.offered = Object.fromEntries(functions.map(({ name, parameters }) => [name, parameters]));
        return this;
      }
      async _generate(messages) {
        seen.shown = messages
          .filter(({ type }) => type === 'tool')
          .map(({ status, content }) => ({ failed: status === 'error', content }));
        const message = new AIMessage({ content: 'Go on', tool_calls: turns.shift() ?? [] });
        return { generations: [{ text: '', message }] };
      }
    }
    const agent = createAgent({ model: new ScriptedModel({}), tools });
    await agent.invoke({ messages: [{ role: 'user', content: 'Go' }] }, { signal, configurable: { user } });
    return seen;
  },
};
