import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const ADAPTER_IMPORTS = ['core', 'scanner', 'server'];

/** Which of our packages each package may import. The command line may import all of them. */
const MAY_IMPORT = {
  core: [],
  scanner: ['core'],
  server: ['core'],
  bullmq: ['core'],
  'source-reader': ['core', 'scanner'],
  'express-adapter': ADAPTER_IMPORTS,
  'nest-adapter': ADAPTER_IMPORTS,
  'hono-adapter': ADAPTER_IMPORTS,
  loader: ['scanner', 'express-adapter', 'nest-adapter', 'hono-adapter'],
};

const NO_PRIVATE_FILES = {
  regex: `^@x/[^/]+/(?!internal$)|^x-scan/|^(\\.\\./)+(packages/|(${Object.keys(MAY_IMPORT).join('|')}|cli)/(src|dist))`,
  message: 'Import another package through its entry.',
};

const NO_INTERNALS = {
  regex: '^@x/[^/]+/internal$',
  message: 'Adapters, apps and tools use public entries only, as outsiders do.',
};

const TESTS = ['**/*.test.ts', '**/testing/**', 'tools/e2e/**'];

const restrictImports = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const boundaries = Object.entries(MAY_IMPORT).map(([name, allowed]) => ({
  files: [`packages/${name}/**`],
  rules: restrictImports(NO_PRIVATE_FILES, ...(name.endsWith('-adapter') ? [NO_INTERNALS] : []), {
    regex: `^x-scan$|^@x/(?!(${allowed.join('|')})(/|$))`,
    message: `packages/${name} may import ${allowed.join(', ') || 'no other package of ours'}.`,
  }),
}));

export default defineConfig(
  globalIgnores(['**/dist', '**/coverage', '.nx']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: restrictImports(NO_PRIVATE_FILES, NO_INTERNALS) },
  {
    files: [
      'packages/cli/**',
      'tools/e2e/src/bindings/loading.test.ts',
      'tools/e2e/src/requests/meant.test.ts',
      'tools/e2e/src/static/*.test.ts',
    ],
    rules: restrictImports(NO_PRIVATE_FILES),
  },
  {
    files: ['{packages,apps,examples}/*/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      // Nest declares its options as classes, and expects plain objects for them.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: TESTS,
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: {
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  boundaries,
);
