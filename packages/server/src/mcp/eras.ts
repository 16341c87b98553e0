/* eslint-disable @typescript-eslint/no-require-imports -- import() fails inside the jest suites of host apps */
import type * as Legacy from './legacy-era';
import type * as Modern from './modern-era';

let legacy: typeof Legacy | undefined;
let modern: typeof Modern | undefined;

/** Each era has an SDK of its own, which is loaded when the first client of that era arrives. */
export const eras = {
  get legacy(): typeof Legacy {
    return (legacy ??= require('./legacy-era') as typeof Legacy);
  },
  get modern(): typeof Modern {
    return (modern ??= require('./modern-era') as typeof Modern);
  },
};
