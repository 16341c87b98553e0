import { join } from 'node:path';
import { runInThisContext } from 'node:vm';

const ROOT = join(__dirname, '../../../../..');
const PREVIOUS = join(ROOT, 'tools/versions/previous-majors');
const OLDER = join(ROOT, 'tools/versions/older-validators');

export const load = (name, from = ROOT) => require(require.resolve(name, { paths: [from] }));
export const loadOlder = (name) => load(name, OLDER);

export const ZOD_3 = { 'zod 3.22': load('zod', OLDER).z, 'zod 3.25': load('zod', PREVIOUS).z };
export const ZOD_4 = { 'zod 4.1': load('zod-4.1', OLDER).z, 'zod 4': load('zod').z };
export const ZOD = { ...ZOD_3, ...ZOD_4 };
export const JOI = { 'Joi 17': load('joi', PREVIOUS), 'Joi 18': load('joi') };
export const OLD_JOI = load('@hapi/joi', OLDER);
export const YUP = { 'yup 1.4': load('yup', OLDER), yup: load('yup') };

export const mini = load('zod/mini');
export const valibot = load('valibot');
export const { Type } = load('@sinclair/typebox');

// arktype is a large ES module. Node loads it as it is, where Jest would have to compile it.
const nodeRequire = runInThisContext("process.getBuiltinModule('node:module')").createRequire(__filename);
export const arktype = nodeRequire('arktype');
