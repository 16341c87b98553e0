const { existsSync } = require('node:fs');
const { join } = require('node:path');

const MAJORS = [20, 22, 24, 26];
const BINARY = process.platform === 'win32' ? 'node.exe' : 'bin/node';

/** Each supported Node, and where it belongs. A variable such as NODE_22 names a binary that is already at hand. */
exports.supportedNodes = () =>
  MAJORS.map((major) => {
    const folder = join(__dirname, '../../node_modules/.cache/nodes', String(major));
    const variable = `NODE_${major}`;
    return { major, folder, variable, node: process.env[variable] ?? join(folder, BINARY) };
  });

/** Each supported Node, as `{ major, node }` with the path of its binary. */
exports.installedNodes = () =>
  exports.supportedNodes().map(({ major, node }) => {
    if (!existsSync(node)) throw new Error(`Node ${major} is not at ${node}. Run npm run install:nodes.`);
    return { major, node };
  });
