import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { nearestPackage } from '../compile/nearest-package';

const ENV_LOADERS = /^(dotenv(-.+)?|@dotenvx\/dotenvx|@nestjs\/config)$/;

/** The variables of an env file; none if there is no such file. */
export function readEnvFile(file: string): NodeJS.Dict<string> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return {};
  return parseEnv(readFileSync(file, 'utf8').trimStart());
}

/** Sets the variables of a folder's `.env` that the environment does not have. */
export function loadEnvFile(folder: string): void {
  const file = join(folder, '.env');
  const { dependencies, devDependencies } = nearestPackage(file)?.manifest ?? {};
  const hasLoader = Object.keys({ ...dependencies, ...devDependencies }).some((name) =>
    ENV_LOADERS.test(name),
  );
  const mode = process.env.NODE_ENV ?? 'development';
  const overrides = ['local', mode, `${mode}.local`].map((suffix) => readEnvFile(`${file}.${suffix}`));

  for (const [name, value = ''] of Object.entries(readEnvFile(file))) {
    // The app's own loader would not replace our value with the one that it expands or prefers.
    const loaderKnowsBetter = /\$\{|^encrypted:/.test(value) || overrides.some((each) => name in each);
    if (!(hasLoader && loaderKnowsBetter)) process.env[name] ??= value;
  }
}
