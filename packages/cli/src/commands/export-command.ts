import { Executor, Registry, toOpenaiTools } from '@x/core';
import type { Settings } from '../settings/settings';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';
import { logWarning, scanLoadedApp } from './scan-loaded-app';

const FORMATS: Record<Settings['format'], (executor: Executor, settings: Settings) => string> = {
  'openai-tools': (executor, { strict, embedAnnotations }) =>
    printableJson(toOpenaiTools(executor, { strict, embedAnnotations })),
};

export const exportCommand: AppCommand = {
  purpose: 'scan',
  run(context) {
    const { settings, launcher, logger } = context;
    const { modules, warnings } = scanLoadedApp(context);
    for (const warning of warnings) logWarning(logger, warning);
    const executor = new Executor(new Registry(modules), { logger });
    launcher.output.write(FORMATS[settings.format](executor, settings));
  },
};
