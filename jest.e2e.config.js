// The tests that are slow, or need programs of the system such as redis-server and nginx.
module.exports = { ...require('./jest.config'), testMatch: ['**/*.e2e.ts'], testTimeout: 240_000 };
