import { toolNameOf, type Annotations, type JsonSchema, type Module } from '@x/core';
import { routeOf, type ModuleRoute, type RouteInput, type ScanWarning } from '@x/scanner';

/** What `x-scan --json` prints. Its keys are promised for good. */
export interface ScanReport {
  /** That of the apps. It is null where there is no app, or they differ. */
  framework: string | null;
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
  annotations: Pick<Annotations, 'readonly' | 'destructive' | 'idempotent'>;
  inputSchema: JsonSchema;
  inputs: Pick<RouteInput, 'key' | 'in' | 'name' | 'source'>[];
  open: ModuleRoute['open'];
  outputSchema: JsonSchema | undefined;
}

const CHARACTERS_PER_TOKEN = 4;

export function toScanReport(
  scan: Pick<ScanReport, 'apps' | 'warnings'> & { modules: readonly Module[] },
): ScanReport {
  const { apps, modules, warnings } = scan;
  const [framework = null, another] = new Set(apps.map((app) => app.framework));
  return {
    framework: another ? null : framework,
    apps,
    modules: modules.map(toReportedModule),
    warnings,
    approximateTokens: tokensOf(modules),
  };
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

function toReportedModule(module: Module): ReportedModule {
  const { id, description, inputSchema } = module;
  const { readonly, destructive, idempotent } = module.annotations;
  const { method, path, inputs = [], open = [], output } = routeOf(module) ?? {};
  return {
    id,
    toolName: toolNameOf(id),
    description,
    method,
    path,
    annotations: { readonly, destructive, idempotent },
    inputSchema,
    inputs: inputs.map(({ key, in: place, name, source }) => ({ key, in: place, name, source })),
    open,
    outputSchema: module.outputSchema ?? output,
  };
}
