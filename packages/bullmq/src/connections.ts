import { ModuleError, type Logger } from '@x/core';
import { Redis, type RedisOptions } from 'ioredis';

/** Under the time that the executor gives a rate limit store, so that the count in memory can step in. */
const COMMAND_MS = 3000;
const RETRY_MS = 500;
/** A Redis that sends nothing for this long, while a command waits, counts as down. */
const SILENCE_MS = 1000;
/** How often an idle process checks that it still talks to the primary. */
const HEARTBEAT_MS = 5000;
/** What `reconnectOnError` returns to have the command sent again on the new connection. */
const RESEND = 2;

/** The connections to one Redis. Each keeps trying to connect for as long as it is open. */
export class Connections {
  /** For what a caller waits for: while Redis is down, a command fails at once and is never sent later. */
  readonly prompt: Redis;
  /** Resolves once Redis has been reached, or has been missed for the first time. */
  readonly tried: Promise<void>;
  readonly #all: Redis[] = [];
  readonly #place: string;
  readonly #heartbeat: NodeJS.Timeout;
  #isDown = false;
  #metReplica = false;

  constructor(
    private readonly url: string,
    private readonly prefix: string,
    private readonly logger: Logger,
  ) {
    this.#place = placeOf(url);
    this.prompt = this.open({
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_MS,
      reconnectOnError: (error) => this.#leavesReplica(error),
    });
    this.tried = firstTry(this.prompt);
    this.prompt.prependListener('error', (error: NodeJS.ErrnoException) =>
      this.#noteOutage(error.message || error.code),
    );
    this.prompt.on('ready', () => void this.#check());
    this.#heartbeat = setInterval(() => void this.#check(), HEARTBEAT_MS).unref();
  }

  /** By default, the commands of a connection wait for Redis to come back. */
  open(options: RedisOptions = {}): Redis {
    const redis = new Redis(this.url, {
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      reconnectOnError: (error) => this.#leavesReplica(error) && RESEND,
      ...options,
    });
    redis.on('error', this.logError);
    this.#all.push(redis);
    return redis;
  }

  /** An outage is told of once, by the prompt connection, and not at each retry of each of the others. */
  readonly logError = (error: Error): void => {
    this.logger[this.#isUp && !this.#isDown ? 'warn' : 'debug']({}, `Redis: ${error.message}`);
  };

  /** Runs commands for a caller. */
  async ask<T>(commands: (redis: Redis) => Promise<T>): Promise<T> {
    await this.tried;
    if (!this.#isUp) throw new ModuleError('STORE_UNAVAILABLE', 'Redis cannot be reached.');
    return this.watch(commands(this.prompt)).catch((cause: unknown) => {
      if (cause instanceof ModuleError) throw cause;
      throw new ModuleError('STORE_UNAVAILABLE', 'Redis did not carry out a command.', { cause });
    });
  }

  /**
   * Drops the connection if Redis falls silent during the work, so that later callers do not wait too. The
   * `socketTimeout` of ioredis would take a busy event loop of ours, or a long upload, for Redis's silence.
   */
  watch<T>(work: Promise<T>, redis = this.prompt): Promise<T> {
    if (redis.status !== 'ready') return work;
    const { stream } = redis;
    let { bytesRead } = stream;
    let silentMs = 0;
    const look = (): void => {
      silentMs = stream.bytesRead === bytesRead ? silentMs + SILENCE_MS : 0;
      ({ bytesRead } = stream);
      const limitMs = stream.writableLength ? COMMAND_MS : SILENCE_MS;
      if (silentMs >= limitMs) stream.destroy(new Error(`no answer in ${limitMs / 1000} s`));
    };
    let looking: NodeJS.Immediate | undefined;
    // Sockets are read between a timer and an immediate.
    const timer = setInterval(() => (looking = setImmediate(look)), SILENCE_MS);
    return work.finally(() => {
      clearInterval(timer);
      clearImmediate(looking);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.#heartbeat);
    // This sends what has been written, such as a relayed reply.
    await this.watch(this.prompt.quit()).catch(() => undefined);
    for (const redis of this.#all) redis.disconnect();
  }

  get #isUp(): boolean {
    return this.prompt.status === 'ready';
  }

  /** After a failover the old primary may stay up as a replica. A new connection finds the new primary. */
  #leavesReplica({ message }: Error): boolean {
    if (!message.includes('READONLY')) return false;
    this.#metReplica = true;
    this.#noteOutage('it is a read-only replica');
    return true;
  }

  #noteOutage(reason: string | undefined): void {
    if (!this.#isDown)
      this.logger.warn({}, `Redis at ${this.#place} cannot be reached (${reason}). Trying again.`);
    this.#isDown = true;
  }

  async #check(): Promise<void> {
    // Deleting a key that never exists changes nothing, and a replica refuses it.
    const deleted = await this.ask((redis) => redis.del(`${this.prefix}:probe`)).catch(() => undefined);
    if (deleted === undefined || !this.#isDown) return;
    this.logger.info({}, `Redis at ${this.#place} is back.`);
    // A subscriber, or an idle worker, would never learn by itself that it is still with the old server.
    for (const redis of this.#all.filter((each) => each !== this.prompt && each.status === 'ready')) {
      if (this.#metReplica) redis.disconnect(true);
      else this.watch(redis.ping(), redis).catch(this.logError);
    }
    this.#isDown = this.#metReplica = false;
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
