import { relative } from 'node:path';
import { toolNameOf, type Annotations, type JsonSchema, type Module } from '@x/core';
import type { InspectedApp } from '@x/loader/internal';
import { routeOf, type ModuleRoute, type RouteInput, type ScanWarning } from '@x/scanner';

/** What `x-scan --json` prints. Its keys are promised for good. */
export interface ScanReport {
  /** That of the apps. It is null where there is no app, or they differ. */
  framework: string | null;
  /** How the routes were found. Of several apps, one that was only read decides, and then one that ran live. */
  mode: InspectedApp['mode'];
  /** A sentence for each app whose seal held something back, if any did. */
  heldBack?: string[];
  apps: readonly { entry: string; framework: string }[];
  modules: ReportedModule[];
  warnings: readonly ScanWarning[];
  /** Roughly how much of a model's context the list of tools takes. */
  approximateTokens: number;
}

export interface ReportedModule {
  id: string;
  toolName: string;
  description: string;
  method: string | undefined;
  path: string | undefined;
  /** Where the route is written, from the folder that the command ran in. Lines count from 1. */
  file: string | undefined;
  line: number | undefined;
  annotations: Pick<Annotations, 'readonly' | 'destructive' | 'idempotent'>;
  inputSchema: JsonSchema;
  inputs: Pick<RouteInput, 'key' | 'in' | 'name' | 'source'>[];
  open: ModuleRoute['open'];
  outputSchema: JsonSchema | undefined;
}

const CHARACTERS_PER_TOKEN = 4;

type ScannedApp = Pick<InspectedApp, 'adapter' | 'mode' | 'heldBack'> & { shownEntry: string };

export function toScanReport(scan: {
  apps: readonly ScannedApp[];
  modules: readonly Module[];
  warnings: readonly ScanWarning[];
  folder: string;
}): ScanReport {
  const { apps, modules, warnings, folder } = scan;
  const [framework = null, another] = new Set(apps.map((app) => app.adapter.framework));
  const heldBack = heldBackLines(apps);
  const modes = apps.map(({ mode }) => mode);
  return {
    framework: another ? null : framework,
    mode: (['static', 'live', 'sealed'] as const).find((mode) => modes.includes(mode)) ?? 'static',
    heldBack: heldBack.length ? heldBack : undefined,
    apps: apps.map(({ shownEntry, adapter }) => ({ entry: shownEntry, framework: adapter.framework })),
    modules: modules.map((module) => toReportedModule(module, folder)),
    warnings,
    approximateTokens: tokensOf(modules),
  };
}

export function heldBackLines(apps: readonly ScannedApp[]): string[] {
  return apps.flatMap(({ heldBack, shownEntry }) =>
    heldBack === undefined
      ? []
      : `The seal held back ${heldBack}${apps.length > 1 ? ` in ${shownEntry}` : ''}.`,
  );
}

/** Counts what a client passes on to its model. */
function tokensOf(modules: readonly Module[]): number {
  const tools = modules.map(({ id, description, documentation, examples, inputSchema }) =>
    JSON.stringify({
      name: id,
      description,
      documentation,
      examples: examples.length ? examples : undefined,
      inputSchema,
    }),
  );
  return Math.ceil(tools.join('').length / CHARACTERS_PER_TOKEN);
}

function toReportedModule(module: Module, folder: string): ReportedModule {
  const { id, description, inputSchema } = module;
  const { readonly, destructive, idempotent } = module.annotations;
  const { method, path, inputs = [], open = [], output, location } = routeOf(module) ?? {};
  return {
    id,
    toolName: toolNameOf(id),
    description,
    method,
    path,
    file: location && relative(folder, location.file),
    line: location?.line,
    annotations: { readonly, destructive, idempotent },
    inputSchema,
    inputs: inputs.map(({ key, in: place, name, source }) => ({ key, in: place, name, source })),
    open,
    outputSchema: module.outputSchema ?? output,
  };
}
