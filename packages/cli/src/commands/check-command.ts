import { shownPath, writtenDirectory, type Format } from '../bindings/binding-directory';
import type { Change } from '../bindings/compare/list-changes';
import { renderChanges } from '../bindings/compare/render-changes';
import { formatsIn } from '../bindings/stored-bindings';
import { CliError } from '../cli-error';
import { counted } from '../text/counted';
import { printableJson, printableLine } from '../text/printable';
import type { AppCommand } from './app-command';
import { scanForBindings } from './scan-for-bindings';

interface Drift {
  directory: string;
  format: Format;
  changes: Change[];
}

export const checkCommand: AppCommand = {
  purpose: 'scan',
  async run({ apps, settings, launcher, logger }) {
    if (!apps.length)
      throw new CliError('Bindings are checked against an app, and none was found. Name its entry.');
    const { planUpdate } = await import('../bindings/plan-update.js');
    const checks = apps.flatMap((app): Drift[] => {
      const directory = writtenDirectory(app, apps);
      const formats = formatsIn(directory);
      if (!formats.length) {
        const fix = 'Write them with x-scan --output yaml, or name their directory with --dir.';
        throw new CliError(`There are no bindings in ${shownPath(directory)}. ${fix}`);
      }
      const found = scanForBindings(app, (warning) => logger.debug({ ...warning }, 'The scan warns.'));
      return formats.map((format) => ({
        directory: shownPath(directory),
        format,
        changes: planUpdate(format, directory, found).changes,
      }));
    });
    const changes = checks.flatMap((check) => check.changes);
    const report = { drifted: changes.length > 0, breaks: changes.some(({ breaks }) => breaks), checks };
    launcher.output.write(settings.json ? printableJson(report) : checks.map(renderDrift).join('\n'));
    return report.drifted ? 1 : 0;
  },
};

function renderDrift({ directory, format, changes }: Drift): string {
  const subject = printableLine(`The ${format} bindings in ${directory}`);
  if (!changes.length) return `${subject} match the app.\n`;
  const breaking = changes.filter(({ breaks }) => breaks).length;
  const summary = `${subject} differ from the app in ${counted(changes.length, 'tool')}; callers break on ${breaking || 'none'}.`;
  return [...renderChanges(changes), summary, `Update them with x-scan --output ${format}.`, ''].join('\n');
}
