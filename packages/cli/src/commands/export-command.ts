import {
  toAnthropicTools,
  toGeminiTools,
  toOpenaiResponsesTools,
  toOpenaiTools,
  type Executor,
  type OpenaiToolsOptions,
} from '@x/core';
import { gatherModules } from '../gather/gather-modules';
import type { Settings } from '../settings/settings';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';

const FORMATS: Record<Settings['format'], (executor: Executor, options: OpenaiToolsOptions) => object[]> = {
  'openai-tools': toOpenaiTools,
  'openai-responses': toOpenaiResponsesTools,
  anthropic: toAnthropicTools,
  gemini: toGeminiTools,
};

export const exportCommand: AppCommand = {
  purpose: 'scan',
  async run(context) {
    const { settings, launcher, logger } = context;
    const { executor, filter } = await gatherModules(context);
    const { format, strict, embedAnnotations } = settings;
    if (strict && !format.startsWith('openai'))
      logger.warn({}, `--strict has no effect on the ${format} format.`);
    launcher.output.write(printableJson(FORMATS[format](executor, { ...filter, strict, embedAnnotations })));
  },
};
