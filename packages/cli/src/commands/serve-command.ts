import { Executor, Registry } from '@x/core';
import { followApp } from '@x/scanner';
import { serve } from '@x/server';
import { counted } from '../text/counted';
import type { AppCommand } from './app-command';
import { logWarning, noToolsWarning, scanOptionsOf } from './scan-loaded-app';

export const serveCommand: AppCommand = {
  purpose: 'run',
  async run(context) {
    const { app, settings, launcher, logger } = context;
    const { transport, host, port, name, version, dynamic, validateInputs } = settings;
    const timeoutMs = Math.ceil(settings.timeout * 1000);

    const onWarning = logWarning.bind(undefined, logger);
    app.warnings.forEach(onWarning);
    const registry = new Registry().follow(followApp(app.adapter, { ...scanOptionsOf(settings), onWarning }));
    const executor = new Executor(registry, { logger, timeoutMs, validateInputs });
    const toolCount = executor.list().length;
    if (!toolCount) onWarning(noToolsWarning(context));

    const readsInput = transport === 'stdio';
    const streams = readsInput ? { stdin: launcher.openInput(), stdout: launcher.output } : {};
    launcher.tell({ phase: 'serving', readsInput });
    const options = { transport, host, port, name, version, dynamic, logger, shutdownGraceMs: timeoutMs };
    const server = await serve(executor, { ...options, ...streams });
    const place = server.url ? `at ${server.url}` : 'on stdio';
    logger.info({}, `Serving ${counted(toolCount, 'tool')} from ${context.shownEntry} ${place}`);

    await Promise.race([server.closed, context.stopRequested]);
    await server.close();
  },
};
