// The contract suite, on the packages as they were built and as an app's own Jest would load them: uncompiled.
const { join } = require('node:path');
const base = require('../../jest.config');

module.exports = {
  ...base,
  rootDir: join(__dirname, '../..'),
  displayName: `Node ${process.versions.node}`,
  verbose: false,
  testMatch: ['**/contract/contract.test.ts'],
  moduleNameMapper: {},
  modulePathIgnorePatterns: base.modulePathIgnorePatterns.filter((pattern) => !pattern.includes('/dist/')),
  transformIgnorePatterns: [...base.transformIgnorePatterns, '<rootDir>/packages/'],
};
