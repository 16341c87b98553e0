import { Ajv2020 } from 'ajv/dist/2020.js';

const ajv = new Ajv2020({ strict: false, validateFormats: false, code: { optimize: false } });

/** Compiles a published schema as a client would. Throws where it is not valid 2020-12. */
export const judgeBy = (published) => ajv.compile(published);
