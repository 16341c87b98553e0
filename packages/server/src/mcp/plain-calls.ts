import { classifyInboundRequest } from '@modelcontextprotocol/server';
import type { CallerRequest } from '@x/core';
import type { Message } from './messages';

export const SHARED_REVISION = '2026-07-28';

const MAX_FRAMES = 256;
const MAX_FRAME_LENGTH = 4096;

/** A client frames each of its calls alike, and the SDK's check of a frame costs a tenth of a call. */
const acceptedFrames = new Set<string>();

/**
 * Whether a POST is a tool call in good order, whose headers repeat its body to the letter. The shared server
 * can take such a one. All else is for the SDK's HTTP handler, which knows how to refuse each fault.
 */
export function isPlainCall(body: unknown, headers: CallerRequest['headers']): body is Message {
  const { 'mcp-protocol-version': protocolVersionHeader, 'mcp-method': mcpMethodHeader } = headers;
  if (protocolVersionHeader !== SHARED_REVISION || mcpMethodHeader !== 'tools/call') return false;
  const name = headers['mcp-name'];
  const message = body as Message | null;
  if (!name || !/^[\w.-]+$/.test(name) || name !== message?.params?.name) return false;

  const frame = frameOf(message);
  if (frame && acceptedFrames.has(frame)) return true;
  const route = classifyInboundRequest({ httpMethod: 'POST', protocolVersionHeader, mcpMethodHeader, body });
  if (route.kind !== 'modern' || route.messageKind !== 'request') return false;
  if (acceptedFrames.size >= MAX_FRAMES) acceptedFrames.clear();
  if (frame) acceptedFrames.add(frame);
  return true;
}

/** All of a call that the SDK's check depends on, as text, where that is short enough to keep. */
function frameOf(message: Message): string | undefined {
  const { id, params } = message;
  if (typeof id !== 'string' && !Number.isSafeInteger(id)) return undefined;
  try {
    const frame = JSON.stringify({ ...message, id: 0, params: params?._meta });
    return frame.length <= MAX_FRAME_LENGTH ? frame : undefined;
  } catch {
    // It is nested too deeply to be written.
    return undefined;
  }
}
