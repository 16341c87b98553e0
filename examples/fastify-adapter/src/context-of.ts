import type { Context } from '@x/core';
import { contextOfNodeRequest } from '@x/scanner';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** The context for calls made while answering a request. In a tool call it is that call's own. */
export function contextOf(request: FastifyRequest, reply: FastifyReply): Context {
  return contextOfNodeRequest(request.raw, reply.raw);
}
