import cluster from 'node:cluster';
import { EventEmitter } from 'node:events';
import { dirname, join } from 'node:path';
import { nearestPackage } from '../compile/nearest-package';
import { loadEnvFile, readEnvFile } from './load-env-file';
import { scriptVariables } from './script-variables';

/** The folder that `npm start` would run the entry in. */
export const projectRoot = (entry: string): string => nearestPackage(entry)?.folder ?? dirname(entry);

/** The variables that the app would start with. */
export function appVariables(entry: string): NodeJS.Dict<string> {
  const folders = [...(entry.startsWith(process.cwd()) ? [process.cwd()] : []), projectRoot(entry)];
  const filed = folders.flatMap((folder) => Object.entries(readEnvFile(join(folder, '.env'))));
  return { ...Object.fromEntries(filed), ...scriptVariables(entry), ...process.env };
}

/** Makes the process look as it does after `node <entry>` in the project's root. Returns the ways back. */
export function poseAsAppProcess(entry: string): { endLoading(): void; leaveFolder(): void } {
  const { argv } = process;
  const folder = process.cwd();
  const root = projectRoot(entry);
  for (const [name, value] of Object.entries(scriptVariables(entry))) process.env[name] ??= value;
  loadEnvFile(root);
  // The root of a monorepo often holds the variables of all its apps.
  if (entry.startsWith(folder)) loadEnvFile(folder);
  process.chdir(root);
  process.argv = [process.execPath, entry];

  // As a cluster's primary the app would fork copies of itself, and those would open its port.
  const { isPrimary, isWorker, worker } = cluster;
  const role = Object.assign(new EventEmitter(), { id: 1, process });
  Object.assign(cluster, { isPrimary: false, isMaster: false, isWorker: true, worker: role });

  return {
    endLoading() {
      process.argv = argv;
      Object.assign(cluster, { isPrimary, isMaster: isPrimary, isWorker, worker });
    },
    leaveFolder: () => process.chdir(folder),
  };
}
