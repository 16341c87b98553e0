import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from '@x/core';
import { printableLine } from '../text/printable';
import type { ExtensionFolder } from './extension-folder';

const POLL_MS = 400;

/**
 * Keeps a folder's modules in step with its files, until the returned function is called. It polls, since the
 * files lie anywhere in a project, and since mounts in containers and on networks send no events.
 */
export function watchFolder(folder: ExtensionFolder, logger: Logger): () => Promise<void> {
  const stopped = new AbortController();
  const isTimeToLook = () => delay(POLL_MS, true, { signal: stopped.signal, ref: false }).catch(() => false);

  async function watch(): Promise<void> {
    while (await isTimeToLook()) {
      const { loaded, removed } = await folder.load();
      for (const path of loaded) logger.info({}, printableLine(`Loaded ${path}`));
      for (const path of removed) logger.info({}, printableLine(`Unloaded ${path}`));
    }
  }
  const watching = watch().catch((err: unknown) => logger.error({ err }, '--watch has stopped.'));
  return () => {
    stopped.abort();
    return watching;
  };
}
