import type { InputLocation, RouteFacts } from '@x/scanner';
import type { KnownInput } from './known-inputs';
import type { Tag } from './parse-comment';

const PARAMETER_TAG = /^(?:api)?(path|route|url|query|body|header|)-?(?:params?)?$/;
// Such as `{string} [req.query.sort=name] - The order`, or `{string} sort.query.required - The order`.
const PARAMETER =
  /^(?:\{(?:[^{}]|\{[^{}]*\})*\}\s*)?\[?:?([\w$.-]+)(?:=[^\]\s]*)?\]?\s*(?:\{[^{}]*\})?[\s:–—-]*(.*)/s;
const BARE_TYPE = /^(string|number|integer|boolean|object|array)$/i;
const FRAMEWORK_OBJECT = /^(req|request|res|response|next|c|ctx)$/;

const LOCATIONS = new Map<string, InputLocation>([
  ['path', 'path'],
  ['route', 'path'],
  ['url', 'path'],
  ['params', 'path'],
  ['query', 'query'],
  ['body', 'body'],
  ['header', 'header'],
  ['headers', 'header'],
]);

/** What `@param`, `@queryparam` and their kin say about known inputs, as schemas that add nothing else. */
export function describedInputs(tags: readonly Tag[], known: readonly KnownInput[]): RouteFacts['inputs'] {
  const inputs: NonNullable<RouteFacts['inputs']> = {};
  for (const tag of tags) {
    const place = PARAMETER_TAG.exec(tag.name)?.[1];
    const [, written = '', text] = PARAMETER.exec(tag.text) ?? [];
    if (place === undefined || !text || BARE_TYPE.test(text) || FRAMEWORK_OBJECT.test(written)) continue;
    const words = written.split('.').filter((word) => !/^(req|request|required)$/.test(word));
    const stated = words.length > 1 ? words.find((word) => LOCATIONS.has(word)) : undefined;
    const location = LOCATIONS.get(stated ?? place);
    const name = words.filter((word) => word !== stated).join('.');
    const input = known.find((each) => each.name === name && (!location || each.in === location));
    if (!input) continue;
    const schema = (inputs[input.in] ??= { type: 'object', additionalProperties: true });
    schema.properties = { [name]: { description: text.replace(/\s+/g, ' ') }, ...schema.properties };
  }
  return inputs;
}
