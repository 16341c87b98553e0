import { ModuleError, type Logger } from '@x/core';
import { Redis, type RedisOptions } from 'ioredis';

/** Under the time that the executor gives a rate limit store, so that the count in memory can step in. */
const COMMAND_MS = 3000;
const RETRY_MS = 500;

/** The connections to one Redis. Each keeps trying to connect for as long as it is open. */
export class Connections {
  /** For what a caller waits for: while Redis is down, a command fails at once and is never sent later. */
  readonly prompt: Redis;
  /** Resolves once Redis has been reached, or has been missed for the first time. */
  readonly tried: Promise<void>;
  readonly #all: Redis[] = [];
  #isDown = false;

  constructor(
    private readonly url: string,
    private readonly logger: Logger,
  ) {
    const place = placeOf(url);
    this.prompt = this.open({
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_MS,
    });
    this.tried = firstTry(this.prompt);
    this.prompt.on('error', (error: NodeJS.ErrnoException) => {
      const reason = error.message || error.code;
      if (!this.#isDown) logger.warn({}, `Redis at ${place} cannot be reached (${reason}). Trying again.`);
      this.#isDown = true;
    });
    this.prompt.on('ready', () => {
      if (this.#isDown) logger.info({}, `Redis at ${place} is back.`);
      this.#isDown = false;
    });
  }

  /** By default, the commands of a connection wait for Redis to come back. */
  open(options: RedisOptions = {}): Redis {
    const redis = new Redis(this.url, {
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      ...options,
    });
    redis.on('error', this.logError);
    this.#all.push(redis);
    return redis;
  }

  /** An outage is told of once, by the prompt connection, and not at each retry of each of the others. */
  readonly logError = (error: Error): void => {
    this.logger[this.prompt.status === 'ready' ? 'warn' : 'debug']({}, `Redis: ${error.message}`);
  };

  /** Runs commands for a caller. */
  async ask<T>(commands: (redis: Redis) => Promise<T>): Promise<T> {
    await this.tried;
    if (this.prompt.status !== 'ready')
      throw new ModuleError('STORE_UNAVAILABLE', 'Redis cannot be reached.');
    return commands(this.prompt).catch((cause: unknown) => {
      if (cause instanceof ModuleError) throw cause;
      throw new ModuleError('STORE_UNAVAILABLE', 'Redis did not carry out a command.', { cause });
    });
  }

  async close(): Promise<void> {
    // This sends what has been written, such as a relayed reply.
    await this.prompt.quit().catch(() => undefined);
    for (const redis of this.#all) redis.disconnect();
  }
}

export function firstTry(redis: Redis): Promise<void> {
  return new Promise((resolve) => {
    for (const event of ['ready', 'close', 'end']) redis.once(event, () => resolve());
    setTimeout(resolve, COMMAND_MS).unref();
  });
}

/** The host and port. The URL is never shown, since it may hold a password. */
function placeOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.host && /^rediss?:$/.test(parsed.protocol)) return parsed.host;
  throw new ModuleError(
    'CONFIG_INVALID',
    'The URL of Redis must look like redis://host:6379 or rediss://host.',
  );
}
