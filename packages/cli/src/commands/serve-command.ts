import { serve } from '@x/server';
import { gatherModules } from '../gather/gather-modules';
import { counted } from '../text/counted';
import type { AppCommand } from './app-command';
import { identityOptions } from './identity-options';
import { sharedState } from './shared-state';

const STDIO_HINT =
  'Waiting for an MCP client on stdin. For a URL to connect to, press Ctrl-C and add --transport streamable-http.';

const WORKER_HINT = 'Background jobs wait in Redis for x-scan worker. To run them here too, add --run-jobs.';

export const serveCommand: AppCommand = {
  purpose: 'run',
  async run(context) {
    const { settings, launcher, logger } = context;
    const shutdownGraceMs = Math.ceil((settings.shutdownGrace ?? settings.timeout) * 1000);

    const identity = identityOptions(settings);
    const { relay, ...stores } = sharedState(context);
    const { executor, modules, origin } = await gatherModules(context, stores);
    const toolCount = modules.filter(({ annotations }) => annotations.discoverable).length;

    const readsInput = settings.transport === 'stdio';
    const streams = readsInput ? { stdin: launcher.openInput(), stdout: launcher.output } : {};
    launcher.tell({ phase: 'serving', readsInput });
    const limits = { shutdownGraceMs, sessionIdleMs: Math.ceil(settings.sessionIdle * 1000) };
    const dynamic = settings.dynamic || settings.watch;
    // The executor has these already.
    const { acl, approve, rateLimit, auditLog, ...serverSettings } = settings;
    const options = { ...serverSettings, ...streams, ...identity, ...limits, dynamic, relay, logger };
    const server = await serve(executor, options);
    const place = server.url ? `at ${server.url}` : 'on stdio';
    logger.info({}, `Serving ${counted(toolCount, 'tool')} from ${origin} ${place}`);
    for (const { settings: own } of [...context.apps, ...context.describedApps])
      if (own.url) logger.info({}, `Calls go to the app at ${own.url}`);
    if (server.explorerUrl) logger.info({}, `The Tool Explorer is at ${server.explorerUrl}`);
    if (settings.allowExecute && !settings.explorer)
      logger.warn({}, '--allow-execute has no effect without --explorer.');
    if (settings.runJobs) executor.startWorker();
    else if (settings.redis && modules.some(({ annotations }) => annotations.background))
      logger.info({}, WORKER_HINT);
    if (readsInput && context.hasKeyboard) logger.info({}, STDIO_HINT);

    const signalled = await Promise.race([server.closed, context.stopRequested.then(() => true)]);
    if (signalled) logger.info({}, 'Stopping once running calls have ended. Ctrl-C stops at once.');
    await server.close();
  },
};
