/* eslint-disable @typescript-eslint/no-require-imports -- bundlers pass over a missing package only in a try */
import type * as Otlp from '@opentelemetry/exporter-trace-otlp-http';
import type * as Resources from '@opentelemetry/resources';
import type * as Traces from '@opentelemetry/sdk-trace-base';
import { ModuleError } from '../../errors/module-error';

export type Sdk = typeof Traces & Pick<typeof Resources, 'defaultResource' | 'resourceFromAttributes'>;

const SDK_PACKAGES = '@opentelemetry/sdk-trace-base@2 @opentelemetry/resources@2';

export function loadSdk(): Sdk {
  try {
    return {
      ...(require('@opentelemetry/sdk-trace-base') as typeof Traces),
      ...(require('@opentelemetry/resources') as typeof Resources),
    };
  } catch (cause) {
    throw missing(SDK_PACKAGES, cause);
  }
}

export function loadOtlp(): typeof Otlp {
  try {
    return require('@opentelemetry/exporter-trace-otlp-http') as typeof Otlp;
  } catch (cause) {
    throw missing(`${SDK_PACKAGES} @opentelemetry/exporter-trace-otlp-http`, cause);
  }
}

function missing(packages: string, cause: unknown): ModuleError {
  const message = `traceExporter needs the OpenTelemetry SDK, which could not be loaded. Run: npm install ${packages}`;
  return new ModuleError('CONFIG_INVALID', message, { cause });
}
