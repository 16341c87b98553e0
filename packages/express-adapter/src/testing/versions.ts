import { join } from 'node:path';

const load = (folder) =>
  require(require.resolve('express', { paths: [join(__dirname, '../../../..', folder)] }));

/** Each supported Express, with its way of spelling "any path". */
export const VERSIONS = [
  { name: 'Express 4', major: 4, express: load('tools/versions/previous-majors'), any: '*' },
  { name: 'Express 5 on router 2.2', major: 5, express: load('tools/versions/router-2.2'), any: '/{*rest}' },
  { name: 'Express 5 on router 2.3', major: 5, express: load('.'), any: '/{*rest}' },
];
