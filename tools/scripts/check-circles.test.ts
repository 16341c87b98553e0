import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

function check(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'circles-'));
  for (const [name, code] of Object.entries(files)) {
    const file = join(cwd, 'packages/shop/src', name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
  }
  const result = spawnSync(process.execPath, [join(__dirname, 'check-circles.mjs')], {
    cwd,
    encoding: 'utf8',
  });
  rmSync(cwd, { recursive: true });
  return result;
}

test('a circle fails, also through a type, a lazy require and a file beside the folders', () => {
  const { status, stderr } = check({
    'cart/add.ts': "import type { Price } from '../prices/tax/price';",
    'prices/round.ts': "const load = () => require('../options');",
    'options.ts': "export { limit } from './cart/limit';",
  });
  expect(status).toBe(1);
  expect(stderr.match(/is in a circle/g)).toHaveLength(1);
  expect(stderr.match(/(?<=src\/)\S+ imports .*/g).sort()).toEqual([
    'cart/add.ts imports ../prices/tax/price',
    'options.ts imports ./cart/limit',
    'prices/round.ts imports ../options',
  ]);
});

test('files of one folder may import each other, and tests may import anything', () => {
  expect(
    check({
      'walk/statement.ts': "import './expression';",
      'walk/expression.ts': "import './statement'; import '../values/value';",
      'values/value.test.ts': "import '../walk/statement';",
    }),
  ).toMatchObject({ status: 0, stderr: '' });
});
