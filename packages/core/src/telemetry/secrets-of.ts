import { findHeaderSecrets, SENT_SECRETS } from '../redaction/fixed-headers';
import type { RedactionOptions } from '../redaction/redaction-options';
import { Secrets } from '../redaction/secrets';
import type { JsonSchema } from '../schema/json-schema';
import type { ObservedCall } from './call-observer';

/** A misspelled name leads to no schema that could say which inputs are sensitive, so all count as such. */
const ALL_SENSITIVE: JsonSchema = { additionalProperties: { 'x-sensitive': true } };

/** Nested calls share their `data`, and with it their secrets, which may travel under other names. */
const shared = new WeakMap<object, { outermostInputs: unknown; secrets: Secrets }>();

export function inputSchemaOf({ module }: ObservedCall): JsonSchema {
  return module?.inputSchema ?? ALL_SENSITIVE;
}

/** The secrets in a call's inputs and its caller's headers, and in fixed `headers`: the options' and the module's. */
export function secretsOf(call: ObservedCall, options: RedactionOptions & { headers?: unknown }): Secrets {
  const { data, callChain, request } = call.context;
  let known = shared.get(data);
  if (!known || (!callChain.length && known.outermostInputs !== call.inputs)) {
    known = { outermostInputs: call.inputs, secrets: new Secrets(options) };
    shared.set(data, known);
    for (const secret of findHeaderSecrets(options.headers)) known.secrets.add(secret);
    const cookies = request?.headers.cookie?.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1));
    // Short cookies are preferences, such as `en`.
    known.secrets.learn([
      options.headers,
      request?.headers,
      { cookies: cookies?.filter(({ length }) => length >= 8) },
    ]);
  }
  const sent = Reflect.get(call.module?.metadata ?? {}, SENT_SECRETS) as (() => string[]) | undefined;
  for (const secret of sent?.() ?? []) known.secrets.add(secret);
  known.secrets.learn(call.inputs, inputSchemaOf(call));
  return known.secrets;
}
