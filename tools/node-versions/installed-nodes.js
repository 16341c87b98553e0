// The `node` package gets its binary by an install script, which npm may not run. The packages here hold theirs.
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const MAJORS = [20, 22, 24];

/** Each supported Node, as `{ major, node }` with the path of its binary. */
exports.installedNodes = () =>
  MAJORS.map((major) => {
    const platform = `${process.platform}-${process.arch}`;
    const folder = join(__dirname, 'node_modules', `node-${major}-${platform}`);
    if (!existsSync(folder)) {
      throw new Error(`Node ${major} for ${platform} is not installed. Run npm run install:nodes.`);
    }
    return { major, node: join(folder, require(join(folder, 'package.json')).bin.node) };
  });
