// The contract suite, on the packages as they were built. Their `import()` calls, which Jest cannot run, become
// `require`; the install tests load them as Node does.
const { join } = require('node:path');
const base = require('../../jest.config');

module.exports = {
  ...base,
  rootDir: join(__dirname, '../..'),
  displayName: `Node ${process.versions.node}`,
  testMatch: ['**/contract/contract.test.ts'],
  moduleNameMapper: {},
  modulePathIgnorePatterns: base.modulePathIgnorePatterns.filter((pattern) => !pattern.includes('/dist/')),
};
