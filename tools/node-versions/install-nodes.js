// Installs conda-forge's build of each supported Node that is missing, and checks that each is the major it should be.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { supportedNodes } = require('./installed-nodes');

for (const wanted of supportedNodes()) {
  const { major, node, variable } = wanted;
  if (!process.env[variable] && !existsSync(node)) install(wanted);
  const { stdout, error } = spawnSync(node, ['--version'], { encoding: 'utf8' });
  if (!stdout?.startsWith(`v${major}.`)) fail(`${node} is not Node ${major}: ${error?.message ?? stdout}`);
}

function install({ major, folder, variable }) {
  const source = ['--override-channels', '--channel', 'conda-forge', `nodejs=${major}`];
  const words = ['create', '--yes', '--quiet', '--prefix', folder, ...source];
  const { status, error } = spawnSync('micromamba', words, { stdio: 'inherit' });
  if (status === 0) return;
  const cause = error?.code === 'ENOENT' ? 'is not on PATH' : 'failed';
  fail(`Node ${major} was not installed: micromamba ${cause}. Or set ${variable} to a binary of your own.`);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
