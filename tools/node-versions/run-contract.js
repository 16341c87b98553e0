// Runs the contract suite, which covers both majors of each framework, once on each supported Node.
const { spawnSync } = require('node:child_process');
const { installedNodes } = require('./installed-nodes');

const jest = [require.resolve('jest/bin/jest'), '--config', require.resolve('./jest.config'), '--runInBand'];

for (const { major, node } of installedNodes()) {
  const { status, error } = spawnSync(node, jest, { stdio: 'inherit' });
  if (status === 0) continue;
  console.error(`The contract suite failed on Node ${major}.`, error?.message ?? '');
  process.exitCode = 1;
}
