export { connectRedis, type RedisOptions, type SharedState } from './connect-redis';
