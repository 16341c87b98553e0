import type { Module } from '@x/core';
import { FORMAT, type Binding, type StoredInput } from '../binding';
import { idOfName } from '../naming/id-word';
import { routeOf, type RequestLayout } from '../route-module';
import type { ScanOptions } from '../scan-options';
import { writeAnnotations } from './stored-annotations';

/**
 * The binding from which a scanned module can be made again, or nothing for a hand-written module.
 *
 * @example
 * const bindings = scanApp(adapter).modules.flatMap((module) => toBinding(module) ?? []);
 */
export function toBinding(
  module: Module,
  { modulePrefix = '' }: Pick<ScanOptions, 'modulePrefix'> = {},
): Binding | undefined {
  const route = routeOf(module);
  const layout = module.metadata.http_layout as RequestLayout | undefined;
  if (!route || !layout) return undefined;

  const inputs = route.inputs.map(({ key, in: location, name, source }): [string, StoredInput] => {
    const file = location === 'body' && layout.fileNames.includes(name);
    return [key, { in: location, ...(name !== key && { name }), source, ...(file && { file }) }];
  });
  const { version, headers, bodyType } = layout;
  const annotations = writeAnnotations(module.annotations);
  return toJson({
    module_id: module.id,
    target: `${route.method} ${route.path}`,
    description: module.description,
    documentation: module.documentation,
    tags: unlessEmpty(module.tags),
    annotations: unlessEmpty(annotations),
    input_schema: layout.styledSchema ?? module.inputSchema,
    // apcore takes the two schemas only as a pair.
    output_schema: module.outputSchema ?? route.output ?? {},
    metadata: {
      http_method: route.method,
      url_path: route.path,
      x_scan: {
        format: FORMAT,
        select: (version ?? headers) === undefined ? undefined : { version, headers },
        id_prefix: idOfName(modulePrefix) || undefined,
        inputs: Object.fromEntries(inputs),
        extras: layout.extrasGoTo,
        open: unlessEmpty(route.open),
        body_type: bodyType === 'application/json' ? undefined : bodyType,
        always_body: layout.alwaysHasBody || undefined,
        enforce_output: module.outputSchema && true,
        timeout_ms: module.timeoutMs,
        examples: unlessEmpty(module.examples),
      },
    },
  });
}

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length ? value : undefined;
}

/** As clients get it: dates and big integers are text, and nothing is undefined. */
function toJson(binding: Binding): Binding {
  return JSON.parse(
    JSON.stringify(binding, (_key, value: unknown) => (typeof value === 'bigint' ? String(value) : value)),
  ) as Binding;
}
