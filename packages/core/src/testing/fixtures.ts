import {
  defineModule,
  Executor,
  ModuleError,
  Registry,
  type ExecutorOptions,
  type Module,
  type ModuleDefinition,
} from '..';

export function moduleOf(id: string, definition: Partial<ModuleDefinition<object>> = {}): Module {
  return defineModule({ id, description: 'A module', execute: (inputs) => inputs, ...definition });
}

export function spyLogger() {
  return { debug: jest.fn(), info: jest.fn(), warn: jest.fn(), error: jest.fn() };
}

/** An executor whose `logger` records its calls. */
export function executorOf(modules: Module[], options: ExecutorOptions = {}): Executor {
  return new Executor(new Registry(modules), { logger: spyLogger(), ...options });
}

/** The `ModuleError` that a call rejects with. */
export async function failureOf(call: Promise<unknown>): Promise<ModuleError> {
  await expect(call).rejects.toBeInstanceOf(ModuleError);
  return call.catch((error) => error) as Promise<ModuleError>;
}

export const never = (): Promise<never> => new Promise(() => undefined);

/** Lets every promise that can settle do so. */
export const settle = (): Promise<void> => new Promise((resume) => setImmediate(resume));
