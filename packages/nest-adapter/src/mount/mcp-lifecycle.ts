import { registryOf } from '@x/scanner';
import { createEndpoint, type Endpoint } from '@x/server';
import type { Container } from '../app/container';
import { notStarted } from '../app/shared-init';
import { containerAdapter } from '../container-adapter';
import { mountEndpoint } from './mount-endpoint';
import type { MountOptions } from './mount-options';

/** The provider behind `McpModule`. It has no app to ask, so it follows the app by Nest's lifecycle hooks. */
export class McpLifecycle {
  readonly endpoint: Endpoint;
  readonly #container: Container;
  #mounted = false;
  #started = false;

  constructor(container: Container, options: MountOptions) {
    this.#container = container;
    const whenStarted = (): Promise<void> =>
      this.#started ? Promise.resolve() : Promise.reject(notStarted());
    this.endpoint = createEndpoint(registryOf(containerAdapter(container, whenStarted), options), options);
    this.#mount('created');
  }

  /** A testing module has had no HTTP adapter until now. */
  onModuleInit(): void {
    this.#mount('starting');
  }

  onApplicationBootstrap(): void {
    this.#started = true;
  }

  #mount(stage: 'created' | 'starting'): void {
    const httpAdapter = this.#container.getHttpAdapterRef();
    if (this.#mounted || !httpAdapter) return;
    this.#mounted = true;
    mountEndpoint(this.endpoint, httpAdapter, stage);
  }
}
