import { toScanReport } from '../report/scan-report';
import { renderReport } from '../report/render-report';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';
import { logWarning, scanLoadedApp } from './scan-loaded-app';

export const scanCommand: AppCommand = {
  purpose: 'scan',
  run(context) {
    const { settings, launcher, logger } = context;
    const report = toScanReport(scanLoadedApp(context));
    if (settings.json) {
      launcher.output.write(printableJson(report));
      return;
    }
    for (const warning of report.warnings) logWarning(logger, warning);
    launcher.output.write(renderReport(report, context.shownEntry, context.terminal));
  },
};
