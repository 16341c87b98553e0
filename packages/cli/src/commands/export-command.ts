import {
  toAnthropicTools,
  toGeminiTools,
  toOpenaiResponsesTools,
  toOpenaiTools,
  toTypeScriptClient,
  type Executor,
  type OpenaiToolsOptions,
} from '@x/core';
import { nearestPackage } from '@x/loader/internal';
import { toOpenApiDocument, type OpenApiDocumentOptions } from '@x/scanner';
import { gatherModules } from '../gather/gather-modules';
import { flagOf, type Settings } from '../settings/settings';
import { printableJson } from '../text/printable';
import type { AppCommand, CommandContext } from './app-command';

const FORMAT_SETTINGS = ['strict', 'embedAnnotations', 'serverUrl'] as const;

interface Format {
  /** It gives source text, or what is to be printed as JSON. */
  write: (executor: Executor, options: OpenaiToolsOptions & OpenApiDocumentOptions) => string | object;
  takes: readonly (typeof FORMAT_SETTINGS)[number][];
}

const FORMATS: Record<Settings['format'], Format> = {
  'openai-tools': { write: toOpenaiTools, takes: ['strict', 'embedAnnotations'] },
  'openai-responses': { write: toOpenaiResponsesTools, takes: ['strict', 'embedAnnotations'] },
  anthropic: { write: toAnthropicTools, takes: ['embedAnnotations'] },
  gemini: { write: toGeminiTools, takes: ['embedAnnotations'] },
  openapi: { write: toOpenApiDocument, takes: ['serverUrl'] },
  client: { write: toTypeScriptClient, takes: [] },
};

export const exportCommand: AppCommand = {
  purpose: 'scan',
  async run(context) {
    const { settings, launcher, logger } = context;
    const { format, strict, embedAnnotations, serverUrl, acl } = settings;
    const { executor, filter } = await gatherModules(context, { acl });
    const { write, takes } = FORMATS[format];
    for (const name of FORMAT_SETTINGS.filter((each) => settings[each] && !takes.includes(each))) {
      logger.warn({}, `${flagOf(name)} has no effect on the ${format} format.`);
    }
    const written = write(executor, { ...filter, ...infoOf(context), strict, embedAnnotations, serverUrl });
    launcher.output.write(typeof written === 'string' ? written : printableJson(written));
  },
};

/** An API goes by the server's name and version, or else by those of its one app's package. */
function infoOf({ settings, apps: [app, ...others] }: CommandContext): OpenApiDocumentOptions {
  const manifest = app && !others.length ? nearestPackage(app.entry)?.manifest : undefined;
  return { title: settings.name ?? manifest?.name, version: settings.version ?? manifest?.version };
}
