import type { ScanWarning } from '@x/scanner';
import { toScanReport } from '../report/scan-report';
import { renderReport } from '../report/render-report';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';
import { logWarning, scanLoadedApp } from './scan-loaded-app';

const MANY_TOOLS = 40;

export const scanCommand: AppCommand = {
  purpose: 'scan',
  run(context) {
    const { settings, launcher, logger } = context;
    const scan = scanLoadedApp(context);
    const crowding = settings.toolSearch ? [] : crowdingWarnings(scan.modules.length);
    const report = toScanReport({ ...scan, warnings: [...scan.warnings, ...crowding] });
    if (settings.json) {
      launcher.output.write(printableJson(report));
      return;
    }
    for (const warning of report.warnings) logWarning(logger, warning);
    launcher.output.write(renderReport(report, context.shownEntry, context.terminal));
  },
};

function crowdingWarnings(count: number): ScanWarning[] {
  if (count <= MANY_TOOLS) return [];
  const advice = 'Narrow them with --include, --exclude, --tags or --read-only, or serve with --tool-search.';
  return [{ message: `There are ${count} tools, and some clients take only ${MANY_TOOLS}. ${advice}` }];
}
