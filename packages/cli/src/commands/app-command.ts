import type { GatherContext } from '../gather/module-provider';
import type { Job } from '../isolate/job';
import type { Launcher } from '../isolate/launcher';

/** A command that works on the job's loaded apps, in their process. Its modules come from `gatherModules`. */
export interface AppCommand {
  purpose: GatherContext['purpose'] | ((job: Job) => GatherContext['purpose']);
  /** It may give an exit code. The default is 0. */
  run: (context: CommandContext) => Promise<number | undefined> | Promise<void>;
}

export interface CommandContext extends Omit<Job, 'apps'>, GatherContext {
  /** Results go to its `output`. This process's own stdout belongs to the apps. */
  launcher: Launcher;
  stopRequested: Promise<unknown>;
}
