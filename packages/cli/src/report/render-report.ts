import picocolors from 'picocolors';
import { titleOf } from '@x/loader/internal';
import type { Terminal } from '../isolate/job';
import { counted } from '../text/counted';
import { printableLine } from '../text/printable';
import { renderTable, type Column } from '../text/render-table';
import type { ReportedModule, ScanReport } from './scan-report';

const FROM_SOURCE = 'Routes were read from the source, not from a running app.';

/** The scan as a person reads it: what was found, a row for each tool, and the totals. */
export function renderReport(report: ScanReport, terminal: Terminal): string {
  const { bold, dim, green, yellow, red, cyan } = picocolors.createColors(terminal.color);
  const byEffect = (text: string, { annotations }: ReportedModule): string => {
    if (annotations.destructive) return red(text);
    return annotations.readonly ? green(text) : yellow(text);
  };
  const columns: Column<ReportedModule>[] = [
    { title: 'METHOD', text: ({ method = '' }) => method, paint: byEffect },
    { title: 'PATH', text: ({ path = '' }) => path },
    { title: 'TOOL', text: ({ toolName }) => toolName, paint: cyan },
    { title: 'INPUTS', text: inputsOf, shrinks: true },
    { title: 'FROM', text: sourcesOf, paint: (text, { open }) => (open.length ? yellow(text) : dim(text)) },
    { title: 'DESCRIPTION', text: summaryOf, paint: dim, shrinks: true },
  ];

  const heading = report.apps.map(
    ({ framework, entry }) => `${bold(titleOf(framework))} app in ${printableLine(entry)}`,
  );
  const table = report.modules.length
    ? renderTable(report.modules, columns, { width: terminal.columns, paintTitle: dim })
    : [];
  const notes = [
    ...(report.mode === 'static' && report.apps.length ? [FROM_SOURCE] : []),
    ...(report.heldBack ?? []).map(printableLine),
  ];
  const blocks = [heading, table, [totalsOf(report), ...coverageOf(report), ...notes]].filter(
    (lines) => lines.length,
  );
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function inputsOf({ inputSchema: { properties = {}, required = [] } }: ReportedModule): string {
  return Object.keys(properties)
    .map((key) => (required.includes(key) ? key : `${key}?`))
    .join(', ');
}

function sourcesOf({ inputs, open }: ReportedModule): string {
  const sources = [...new Set(inputs.map(({ source }) => source))].filter((source) => source !== 'path');
  const hasPath = inputs.some((input) => input.in === 'path');
  const known = sources.join(', ') || (hasPath ? 'path' : '');
  if (!open.length) return known;
  return known ? `${known} +?` : '?';
}

/** The first line of the description, without the route, which has columns of its own. */
function summaryOf({ description, method = '', path = '' }: ReportedModule): string {
  const [summary = ''] = description.trim().split('\n');
  return summary.replace(` (${method} ${path})`, '');
}

function coverageOf({ modules }: ScanReport): string[] {
  const routes = modules.filter(({ method }) => method);
  const known = routes.filter(({ open }) => !open.length).length;
  if (!routes.length) return [];
  if (known === routes.length) return ['Every route is fully known.'];
  return [
    `${known} of ${counted(routes.length, 'route')} fully known. Those with a ? in FROM work, and pass on any argument.`,
    'To make one exact, add a validator, a declared type or a marker, or name an OpenAPI file with --openapi.',
  ];
}

function totalsOf({ modules, warnings, approximateTokens }: ScanReport): string {
  const readOnly = modules.filter(({ annotations }) => annotations.readonly).length;
  const destructive = modules.filter(({ annotations }) => annotations.destructive).length;
  return [
    counted(modules.length, 'tool'),
    readOnly && `${readOnly} read-only`,
    destructive && `${destructive} destructive`,
    approximateTokens &&
      `about ${approximateTokens.toLocaleString('en-US', { maximumSignificantDigits: 2 })} tokens`,
    warnings.length && counted(warnings.length, 'warning'),
  ]
    .filter(Boolean)
    .join(' · ');
}
