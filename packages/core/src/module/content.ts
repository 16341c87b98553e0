import { wellFormedText } from '../schema/json/json-value';

/** One piece of what an agent is shown. */
export type Content =
  | { type: 'text'; text: string }
  | { type: 'image' | 'audio'; contentType: string; base64: string }
  | { type: 'resource'; uri: string; contentType: string; text: string }
  | { type: 'resource'; uri: string; contentType: string; base64: string };

/** The images that model APIs take, each with how its bytes begin in base64. */
const IMAGES = new Map([
  ['image/png', /^iVBORw0KGg/],
  ['image/jpeg', /^\/9j\//],
  ['image/gif', /^R0lGOD/],
  ['image/webp', /^UklGR.{7}V0VCU/],
]);

/** A piece as clients and model APIs take it. One that they refuse would fail the rest of a conversation. */
export function portableContent(part: Content): Content {
  if ('text' in part) {
    const text = wellFormedText(part.text);
    return text === part.text ? part : { ...part, text };
  }
  const base64 = plainBase64(part.base64);
  if (part.type !== 'image') return { ...part, base64 };
  // The bytes know better than the label, which is often made from a file's name.
  const [found] = [...IMAGES].find(([, start]) => start.test(base64)) ?? [];
  const contentType = found ?? part.contentType.toLowerCase().replace(/\/(jpg|pjpeg)$/, '/jpeg');
  return IMAGES.has(contentType)
    ? { type: 'image', contentType, base64 }
    : { type: 'resource', uri: 'x-scan:image', contentType, base64 };
}

/** Clients throw over a data URL, or the URL-safe alphabet. */
function plainBase64(text: string): string {
  if (!/[^A-Za-z\d+/=]/.test(text)) return text;
  return Buffer.from(text.replace(/^data:[^,]*,/, ''), 'base64').toString('base64');
}
