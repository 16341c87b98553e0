import { createLogger, ModuleError, type Logger, type RateLimitStore } from '@x/core';
import type { JobQueue, Relay } from '@x/core/internal';
import { Connections } from './connections';
import { RedisJobQueue } from './redis-job-queue';
import { redisRateLimitStore } from './redis-rate-limit-store';
import { RedisRelay } from './redis-relay';
import { Seal } from './seal';

/** Which Redis to use, and how to keep what is stored there. */
export interface RedisOptions {
  /** Such as `redis://host:6379/0`, or `rediss://` for TLS. */
  url: string;
  /** Encrypts all that a caller sent or is sent. At least 32 characters, the same for every server and worker. */
  secret: string | undefined;
  /** What every key starts with. Apps that share a Redis each need their own. The default is `x-scan`. */
  prefix?: string;
  /** How long a worker may be silent before its jobs count as interrupted. The default is 15,000. */
  leaseMs?: number;
  /** Told when Redis goes and comes back. The default is stderr. */
  logger?: Logger;
}

/** What copies of a server share. Its keys are options of `serve` and `mountMcp`, so it can be spread into them. */
export interface SharedState {
  readonly jobQueue: JobQueue;
  readonly rateLimitStore: RateLimitStore;
  readonly relay: Relay;
  /** Lets go of Redis. Close the server, or finish the jobs, first. */
  readonly close: () => Promise<void>;
}

/**
 * Shares background jobs, rate limits and approvals through Redis. It connects in the background and keeps
 * trying, so a Redis that is down stops no server from starting.
 *
 * @example
 * const shared = connectRedis({ url: 'redis://localhost:6379', secret: process.env.XSCAN_REDIS_SECRET });
 * const mcp = mountMcp(app, { ...shared, rateLimit: '100/min' });
 * mcp.executor.startWorker(); // in the processes that are to run the jobs
 */
export function connectRedis(options: RedisOptions): SharedState {
  const { url, secret, prefix = 'x-scan', leaseMs = 15_000, logger = createLogger() } = options;
  const seal = new Seal(secret);
  if (!Number.isInteger(leaseMs) || leaseMs < 1) {
    throw new ModuleError('CONFIG_INVALID', `leaseMs must be a whole number above 0, not ${leaseMs}.`);
  }
  const connections = new Connections(url, prefix, logger);
  const jobQueue = new RedisJobQueue({ connections, seal, prefix, leaseMs });
  return {
    jobQueue,
    rateLimitStore: redisRateLimitStore(connections, seal, prefix),
    relay: new RedisRelay(connections, seal, prefix),
    async close() {
      await jobQueue.close();
      await connections.close();
    },
  };
}
