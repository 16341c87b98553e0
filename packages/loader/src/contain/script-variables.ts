import { resolve } from 'node:path';
import { nearestPackage } from '../compile/nearest-package';
import { readEnvFile } from './load-env-file';

const DEVELOPMENT_SCRIPTS = ['dev', 'start:dev', 'develop', 'start'];
const ASSIGNMENT = /(?<=^|\s)([A-Z][A-Z\d_]*)=(?:"([^"]*)"|'([^']*)'|([^\s&;]*))/g;
const ENV_FILE = /(?:--env-file(?:-if-exists)?[= ]|\bdotenv -e |\benv-cmd -f |\bdotenvx run -f )([^\s&;]+)/g;

/** The variables that the project's development script gives the app, as in `NODE_ENV=development nodemon`. */
export function scriptVariables(entry: string): NodeJS.Dict<string> {
  const { folder = '', manifest } = nearestPackage(entry) ?? {};
  const script = DEVELOPMENT_SCRIPTS.map((name) => manifest?.scripts?.[name]).find(Boolean) ?? '';
  const filed = [...script.matchAll(ENV_FILE)].flatMap(([, file = '']) =>
    Object.entries(readEnvFile(resolve(folder, file))),
  );
  const assigned = [...script.matchAll(ASSIGNMENT)]
    .map(([, name = '', ...spellings]) => [name, spellings.join('')] as const)
    // Only a shell can work out `$PORT`, and only the user may turn to production.
    .filter(
      ([name, value]) => !/[$`]/.test(value) && name !== 'NODE_OPTIONS' && !/^prod(uction)?$/.test(value),
    );
  return Object.fromEntries([...filed, ...assigned]);
}
