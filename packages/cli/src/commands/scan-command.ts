import type { ScanWarning } from '@x/scanner';
import { UsageError } from '../cli-error';
import { gatherModules } from '../gather/gather-modules';
import { logWarning } from '../gather/log-warning';
import { toScanReport } from '../report/scan-report';
import { renderReport } from '../report/render-report';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';

const MANY_TOOLS = 40;

export const scanCommand: AppCommand = {
  purpose: 'scan',
  async run(context) {
    const { apps, settings, launcher, logger } = context;
    if (settings.output) {
      const { writeBindings } = await import('./write-bindings.js');
      writeBindings(context, settings.output);
      return;
    }
    if (settings.dryRun || settings.verify)
      throw new UsageError('--dry-run and --verify go with --output yaml or ts.');
    if (settings.dir) logger.info({}, 'Nothing is written to --dir without --output yaml or ts.');
    const warnings: ScanWarning[] = [];
    const { modules } = await gatherModules(context, { onWarning: (warning) => warnings.push(warning) });
    if (!settings.toolSearch) warnings.push(...crowdingWarnings(modules.length));
    const report = toScanReport({ apps, modules, warnings, folder: context.folder });
    if (settings.json) {
      launcher.output.write(printableJson(report));
      return;
    }
    for (const warning of report.warnings) logWarning(logger, warning);
    launcher.output.write(renderReport(report, context.terminal));
  },
};

function crowdingWarnings(count: number): ScanWarning[] {
  if (count <= MANY_TOOLS) return [];
  const advice = 'Narrow them with --include, --exclude, --tags or --read-only, or serve with --tool-search.';
  return [{ message: `There are ${count} tools, and some clients take only ${MANY_TOOLS}. ${advice}` }];
}
