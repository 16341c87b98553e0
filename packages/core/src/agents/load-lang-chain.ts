/* eslint-disable @typescript-eslint/no-require-imports -- bundlers pass over a missing package only in a try */
import type * as Messages from '@langchain/core/messages';
import type * as Tools from '@langchain/core/tools';
import { ModuleError } from '../errors/module-error';

export type LangChain = Pick<typeof Tools, 'DynamicStructuredTool'> & Pick<typeof Messages, 'ToolMessage'>;

export function loadLangChain(): LangChain {
  try {
    const { DynamicStructuredTool } = require('@langchain/core/tools') as typeof Tools;
    const { ToolMessage } = require('@langchain/core/messages') as typeof Messages;
    return { DynamicStructuredTool, ToolMessage };
  } catch (cause) {
    const message = 'toLangChainTools could not load LangChain. Run: npm install @langchain/core';
    throw new ModuleError('CONFIG_INVALID', message, { cause });
  }
}
