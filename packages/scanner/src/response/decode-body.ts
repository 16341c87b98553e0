import { wellFormedJson } from '@x/core/internal';
import { isUtf8 } from 'node:buffer';

/** A response's body, by what it is. */
export type Body =
  | { kind: 'empty' }
  | { kind: 'json'; text: string; value: unknown }
  | { kind: 'text'; text: string; mediaType: string }
  | { kind: 'bytes'; base64: string; mediaType: string };

const JSON_TYPE = /[/+]json$/;
const TEXT_TYPE = /^text\/|[/+](json|ndjson|x-ndjson|xml|yaml|x-yaml|javascript|x-www-form-urlencoded)$/;

export function decodeBody(bytes: Buffer, contentType = ''): Body {
  if (!bytes.length) return { kind: 'empty' };
  const mediaType = mediaTypeOf(contentType);
  const isText = mediaType ? TEXT_TYPE.test(mediaType) : isUtf8(bytes);
  if (!isText) {
    return {
      kind: 'bytes',
      base64: bytes.toString('base64'),
      mediaType: mediaType || 'application/octet-stream',
    };
  }
  const text = decoderFor(contentType).decode(bytes);
  if (!JSON_TYPE.test(mediaType)) return { kind: 'text', text, mediaType };
  try {
    const json = wellFormedJson(text);
    return { kind: 'json', text: json, value: JSON.parse(json) };
  } catch {
    return { kind: 'text', text, mediaType };
  }
}

export function mediaTypeOf(contentType = ''): string {
  return contentType.split(';')[0]?.trim().toLowerCase() ?? '';
}

export function decoderFor(contentType = ''): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]);
  } catch {
    return new TextDecoder();
  }
}
