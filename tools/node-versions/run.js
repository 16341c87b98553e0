// Runs the contract suite, which covers both majors of each framework, and the command on each supported Node.
const { spawnSync } = require('node:child_process');
const { installedNodes } = require('./installed-nodes');

const nodes = installedNodes();
const E2E = ['--config', require.resolve('../../jest.e2e.config')];

for (const node of nodes)
  jest(node, 'The contract suite', ['--config', require.resolve('./jest.config'), '--runInBand']);
// The first suite starts the command on each Node by itself. The seal leans on Node's insides, which keep changing.
jest(nodes.at(-1), "The command's suites", [...E2E, 'src/versions/', 'src/loading/seal.e2e']);

function jest({ major, node }, name, args) {
  const { status, error } = spawnSync(node, [require.resolve('jest/bin/jest'), ...args], {
    stdio: 'inherit',
  });
  if (status === 0) return;
  console.error(`${name} failed on Node ${major}.`, error?.message ?? '');
  process.exitCode = 1;
}
