import { Ajv2020 } from 'ajv/dist/2020.js';

const ajv = new Ajv2020({ strict: false, validateFormats: false, code: { optimize: false } });

// Compiling is most of the tests' time, and libraries often publish the same schema.
const compiled = new Map();

/** Compiles a published schema as a client would. Throws where it is not valid 2020-12. */
export function judgeBy(published) {
  const text = JSON.stringify(published);
  if (!compiled.has(text)) compiled.set(text, ajv.compile(published));
  return compiled.get(text);
}
