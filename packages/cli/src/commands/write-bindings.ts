import { join } from 'node:path';
import { MODULE_NAME, shownPath, writtenDirectory, type Format } from '../bindings/binding-directory';
import { renderChanges } from '../bindings/compare/render-changes';
import { moduleBindings, planUpdate } from '../bindings/plan-update';
import { verifyBindings } from '../bindings/verify-bindings';
import { writeFiles, type FileChange } from '../bindings/write-files';
import { CliError } from '../cli-error';
import { logWarning } from '../gather/log-warning';
import { counted } from '../text/counted';
import { printableJson, printableLine } from '../text/printable';
import type { CommandContext } from './app-command';
import { scanForBindings } from './scan-for-bindings';

/** What `x-scan --output` does. */
export function writeBindings({ apps, settings, launcher, logger }: CommandContext, format: Format): void {
  const { dryRun, verify, json } = settings;
  if (!apps.length)
    throw new CliError('Bindings are written from an app, and none was found. Name its entry.');
  const updates = apps.map((app) => {
    const directory = writtenDirectory(app, apps);
    const found = scanForBindings(app, logWarning.bind(undefined, logger));
    return { app, directory, found, ...planUpdate(format, directory, found) };
  });
  const files = updates.flatMap((update) => update.files);
  const changes = updates.flatMap((update) => update.changes);
  for (const message of updates.flatMap((update) => update.warnings)) logWarning(logger, { message });
  if (!dryRun) writeFiles(files);

  const [written, deleted] = [files.filter(hasText), files.filter((file) => !hasText(file))];
  const pathsOf = (some: FileChange[]): string[] => some.map(({ path }) => shownPath(path));
  if (json) {
    launcher.output.write(
      printableJson({ dryRun, written: pathsOf(written), deleted: pathsOf(deleted), changes }),
    );
  } else {
    const place = updates.map(({ directory }) => shownPath(directory)).join(', ');
    const deletions = deleted.length ? `, and ${dryRun ? 'delete' : 'deleted'} ${deleted.length}` : '';
    const summary = files.length
      ? `${dryRun ? 'Would write' : 'Wrote'} ${counted(written.length, 'file')} in ${place}${deletions}.`
      : `Nothing to write in ${place}.`;
    launcher.output.write([...renderChanges(changes), printableLine(summary), ''].join('\n'));
  }

  for (const { app, directory, found, bindings } of verify ? updates : []) {
    const stored = () => (format === 'ts' ? moduleBindings(join(directory, MODULE_NAME)) : directory);
    const count = verifyBindings(dryRun ? { bindings } : stored(), app.adapter, found);
    logger.info({}, `Verified ${counted(count, 'binding')} of ${app.shownEntry}.`);
  }
}

function hasText({ text }: FileChange): boolean {
  return text !== undefined;
}
