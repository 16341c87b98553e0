import { functionsBehind, type AppFunction, type RouteFacts } from '@x/scanner';
import { formTypeOf } from './target-facts';

const READS_FORM = /\.(?:parseBody|formData)\(/;
const READS_JSON = /\.req\.json\(/;

/** Settles how the body is sent. A route that takes both JSON and a form is sent JSON. */
export function withBodyType(facts: RouteFacts[], handlers: readonly AppFunction[]): RouteFacts[] {
  if (facts.some(({ source, bodyType }) => source === 'validator' && bodyType === 'application/json')) {
    return facts.filter(({ source, bodyType }) => source !== 'validator' || !bodyType?.includes('form'));
  }
  if (facts.some(({ bodyType }) => bodyType)) return facts;
  const text = handlers
    .flatMap(functionsBehind)
    .map((fn) => Function.prototype.toString.call(fn))
    .join('\n');
  if (!READS_FORM.test(text) || READS_JSON.test(text)) return facts;
  const schema = facts.find(({ source, inputs }) => source === 'validator' && inputs?.body)?.inputs?.body;
  // The least trusted source, since one that reads the code may know of files.
  return [...facts, { source: 'path', bodyType: formTypeOf(schema ?? {}) }];
}
