import { AppRun } from '../contain/app-run';
import { positionInProject } from '../contain/position-in-project';

export interface NestApp {
  init(): Promise<unknown>;
  close(): Promise<void>;
  getHttpServer(): unknown;
}

export interface NestFactory {
  create: (this: NestFactory, module: unknown, ...rest: (object | undefined)[]) => Promise<NestApp>;
}

/** Reports every app that this copy of Nest makes. */
export function watchNest(factory: NestFactory): void {
  const { create } = factory;

  factory.create = async function (module, ...rest) {
    const run = AppRun.current();
    if (!run) return create.call(this, module, ...rest);

    const origin = positionInProject();
    const platform = rest[0] && 'patch' in rest[0] ? rest.splice(0, 1) : [];
    // Nest would abort the process, and the error with it.
    const options = { ...(rest[0] ?? rest[1]), abortOnError: false };
    const app = await run.during('creation', () => create.call(this, module, ...platform, options));
    if (run.options.purpose === 'scan') keepFromStarting(app);
    run.apps.push({ framework: 'nest', app, origin });
    return app;
  };
}

/** Routes are known without the lifecycle hooks, which connect, migrate, and start jobs and consumers. */
function keepFromStarting(app: NestApp): void {
  for (const method of ['init', 'startAllMicroservices']) {
    // The app is a proxy that ignores assignments.
    Object.defineProperty(app, method, {
      configurable: true,
      writable: true,
      value: () => Promise.resolve(app),
    });
  }
}
