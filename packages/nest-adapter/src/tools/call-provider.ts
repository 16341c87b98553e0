import { ModuleError, type ModuleContext } from '@x/core';
import type { NestModule, Provider } from '../app/container';

export interface ProviderMethod {
  host: NestModule;
  provider: Provider;
  name: string;
}

type Instance = Record<string, (inputs: unknown, context: ModuleContext) => unknown>;

interface ModuleRef {
  registerRequestByContextId(request: unknown, contextId: object): void;
  resolve(token: unknown, contextId: object, options: { strict: boolean }): Promise<Instance>;
}

interface Observable {
  subscribe(observer: Record<'next' | 'error' | 'complete', (value?: unknown) => void>): {
    unsubscribe(): void;
  };
}

interface HttpException extends Error {
  getStatus(): number;
  getResponse(): unknown;
}

/** Calls a method of a provider. Each call has a request scope of its own. */
export async function callProvider(
  { host, provider, name }: ProviderMethod,
  inputs: unknown,
  context: ModuleContext,
): Promise<unknown> {
  const moduleRef = [...host.providers.values()].find((each) => each.name === 'ModuleRef')
    ?.instance as ModuleRef;
  const scope = { id: Math.random() };
  const { headers = {}, address } = context.request ?? {};
  moduleRef.registerRequestByContextId({ headers, ip: address }, scope);
  try {
    const instance = await moduleRef.resolve(provider.token, scope, { strict: true });
    const output = await instance[name]?.(inputs, context);
    return isObservable(output) ? await lastValueOf(output, context.signal) : output;
  } catch (thrown) {
    throw isHttpException(thrown) && thrown.getStatus() < 500 ? refusal(thrown) : thrown;
  }
}

function isObservable(value: unknown): value is Observable {
  return typeof (value as Partial<Observable> | undefined)?.subscribe === 'function';
}

function lastValueOf(observable: Observable, signal: AbortSignal): Promise<unknown> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    let last: unknown;
    const subscription = observable.subscribe({
      next: (value) => (last = value),
      error: reject,
      complete: () => resolve(last),
    });
    signal.addEventListener('abort', () => subscription.unsubscribe());
  });
}

function isHttpException(thrown: unknown): thrown is HttpException {
  const { getStatus, getResponse } = Object(thrown) as Record<string, unknown>;
  return typeof getStatus === 'function' && typeof getResponse === 'function';
}

/** Services throw these for their caller to read, as with `NotFoundException`. */
function refusal(exception: HttpException): ModuleError {
  return new ModuleError('MODULE_EXECUTE_ERROR', exception.message, {
    details: { http_status: exception.getStatus(), body: exception.getResponse() },
  });
}
