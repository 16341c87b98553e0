import {
  Executor,
  Registry,
  toAnthropicTools,
  toGeminiTools,
  toOpenaiResponsesTools,
  toOpenaiTools,
  type OpenaiToolsOptions,
} from '@x/core';
import type { Settings } from '../settings/settings';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';
import { logWarning, scanLoadedApp } from './scan-loaded-app';

const FORMATS: Record<Settings['format'], (executor: Executor, options: OpenaiToolsOptions) => object[]> = {
  'openai-tools': toOpenaiTools,
  'openai-responses': toOpenaiResponsesTools,
  anthropic: toAnthropicTools,
  gemini: toGeminiTools,
};

export const exportCommand: AppCommand = {
  purpose: 'scan',
  run(context) {
    const { settings, launcher, logger } = context;
    const { modules, warnings } = scanLoadedApp(context);
    for (const warning of warnings) logWarning(logger, warning);
    const { format, strict, embedAnnotations } = settings;
    if (strict && !format.startsWith('openai'))
      logger.warn({}, `--strict has no effect on the ${format} format.`);
    const executor = new Executor(new Registry(modules), { logger });
    launcher.output.write(printableJson(FORMATS[format](executor, { strict, embedAnnotations })));
  },
};
