import { pathToFileURL } from 'node:url';
import { ROOT } from '../cli/testing/start-command';
import { commandTests } from './testing/command-tests';
import { FreshApp, INSTALL_LIMIT_MS, NEST } from './testing/fresh-app';

// npm clones the repository, so this tests the last commit and not the working tree.
describe('the repository, installed from its git URL', () => {
  const app = new FreshApp();

  beforeAll(async () => {
    app.copy('untouched-nest.ts', 'main.ts');
    await app.install(...NEST, `git+${pathToFileURL(ROOT).href}`);
  }, INSTALL_LIMIT_MS);

  commandTests(app);
});
