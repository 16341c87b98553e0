import { gatherModules } from '../gather/gather-modules';
import { counted } from '../text/counted';
import type { AppCommand } from './app-command';
import { sharedState } from './shared-state';

export const workerCommand: AppCommand = {
  purpose: 'run',
  async run(context) {
    const { settings, launcher, logger } = context;
    const { executor, modules, origin } = await gatherModules(context, {
      jobQueue: sharedState(context).jobQueue,
    });
    launcher.tell({ phase: 'serving', readsInput: false });
    executor.startWorker();
    logger.info({}, `Waiting for jobs, with ${counted(modules.length, 'tool')} from ${origin}`);

    await context.stopRequested;
    logger.info({}, 'Stopping once running jobs have ended. Ctrl-C stops at once.');
    await executor.finishJobs((settings.shutdownGrace ?? settings.timeout) * 1000);
    await executor.flush();
  },
};
