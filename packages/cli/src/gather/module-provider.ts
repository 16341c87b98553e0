import type { Logger, ModuleSource } from '@x/core';
import type { InspectedApp } from '@x/loader/internal';
import type { ScanWarning } from '@x/scanner';
import type { DescribedApp, JobApp } from '../isolate/job';
import type { Settings } from '../settings/settings';

export type RunningApp = JobApp & InspectedApp;

/** What modules are gathered from. */
export interface GatherContext {
  /** None, one or several. */
  apps: readonly RunningApp[];
  describedApps: readonly DescribedApp[];
  /** Those of the whole job. An app has its own. */
  settings: Settings;
  /** Whether the modules are only looked at, or have to answer calls. An app with a `url` is only looked at. */
  purpose: 'scan' | 'run';
  logger: Logger;
  /** Has something cleaned up once the command is done, before the apps close. */
  atEnd: (cleanUp: () => Promise<void>) => void;
}

/** One place that modules come from. The job's filters are applied to them afterwards. */
export interface NamedSource extends ModuleSource {
  /** How messages name it, such as the path of an entry or a folder. */
  name: string;
}

/** Gives the sources of one kind that a job asks for, which may be none. */
export type ModuleProvider = (
  context: GatherContext,
  onWarning: (warning: ScanWarning) => void,
) => NamedSource[] | Promise<NamedSource[]>;
