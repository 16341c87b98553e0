import { arktype, JOI, mini, Type, valibot as v, YUP, ZOD } from './libraries';

const each = (versions, build) => Object.entries(versions).map(([name, library]) => [name, build(library)]);

/** In every library, an object with a required number `n`. */
export const SAMPLES = [
  ...each({ ...ZOD, 'zod/mini': mini, valibot: v }, (z) => z.object({ n: z.number() })),
  ...each({ ...JOI, ...YUP }, (library) => library.object({ n: library.number().required() })),
  ['arktype', arktype.type({ n: 'number' })],
  ['TypeBox', Type.Object({ n: Type.Number() })],
];
