import { defineModule, ModuleError, ModuleResult, Registry } from '@x/core';
import { z } from 'zod';

export const constant = (id, output, rest = {}) =>
  defineModule({ id, description: `Give ${id}`, execute: () => output, ...rest });

export const silent = { debug() {}, info() {}, warn() {}, error() {} };

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 4000) throw new Error(`Never came true: ${condition}`);
    await new Promise((resume) => setTimeout(resume, 5));
  }
}

/** One module for each kind of result. A call of `hold` waits in `held` until the test finishes it. */
export function sampleRegistry() {
  const held = [];
  const registry = new Registry([
    defineModule({
      id: 'math.add',
      description: 'Add two numbers',
      inputSchema: z.object({ a: z.number(), b: z.number() }),
      outputSchema: z.object({ sum: z.number() }),
      annotations: { readonly: true, openWorld: false },
      tags: ['math'],
      execute: ({ a, b }) => ({ sum: a + b }),
    }),
    constant('primes', [2, 3], { outputSchema: z.array(z.number()) }),
    constant('greeting', 'héllo\nworld'),
    constant('route', new ModuleResult({ output: [1], http: { status: 201, headers: { location: '/1' } } })),
    constant(
      'media',
      new ModuleResult({
        content: [
          { type: 'image', contentType: 'image/png', base64: 'AQID' },
          { type: 'audio', contentType: 'audio/wav', base64: 'AQID' },
          { type: 'resource', uri: 'x://a', contentType: 'application/pdf', base64: 'AQID' },
          { type: 'resource', uri: 'x://b', contentType: 'text/csv', text: 'a,b' },
        ],
      }),
    ),
    constant('refuse', null, {
      execute() {
        throw new ModuleError('OUT_OF_STOCK', 'Only 2 are left', { details: { left: 2 } });
      },
    }),
    constant('crash', null, { execute: () => Promise.reject(new Error('password=hunter2')) }),
    constant('delegate', null, { execute: (_inputs, { executor }) => executor.call('missing') }),
    constant('caller', null, { execute: (_inputs, { request }) => ({ request }) }),
    constant('hold', null, {
      execute: (_inputs, context) => new Promise((finish) => held.push({ ...context, finish })),
    }),
  ]);
  return { registry, held };
}
