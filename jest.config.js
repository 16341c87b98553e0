// Jest runs everything as CommonJS, so dependencies that ship only as ES modules are compiled too.
const ESM_ONLY = ['@nestjs', 'hono', '@hono', 'path-to-regexp', 'cookie', 'content-disposition'];
const ESM_ONLY_VALIDATORS = ['@seriousme', '@open-rpc/spec', '@open-rpc/spec-types'];
// So are those that call `import()`, which Jest cannot run.
const COMPILED = [...ESM_ONLY, ...ESM_ONLY_VALIDATORS, '@opentelemetry/otlp-exporter-base'];

// The commands that tests start inherit this, and so stay out of the user's own cache.
process.env.XDG_CACHE_HOME = `${__dirname}/node_modules/.cache/tests`;

const swc = (parser) => [
  '@swc/jest',
  {
    swcrc: false,
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      parser,
      keepClassNames: true,
      transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    },
  },
];

module.exports = {
  roots: ['<rootDir>/packages', '<rootDir>/apps', '<rootDir>/examples', '<rootDir>/tools'],
  testMatch: ['**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/(packages|apps)/[^/]+/dist/', '/fixtures/.*package\\.json$'],
  moduleNameMapper: {
    '^@x/([^/]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^@x/([^/]+)/internal$': '<rootDir>/packages/$1/src/internal.ts',
  },
  transform: {
    '\\.ts$': swc({ syntax: 'typescript', decorators: true }),
    '\\.m?js$': swc({ syntax: 'ecmascript' }),
  },
  transformIgnorePatterns: [`/node_modules/(?!(.*/node_modules/)?(${COMPILED.join('|')})/)`],
  maxWorkers: 2,
  testTimeout: 60_000,
};
