import { join } from 'node:path';
import { routeOf, scanApp } from '@x/scanner';
import { fixedAdapter } from '@x/scanner/internal';
import { sourceReader } from '@x/source-reader';
import { readApp } from '@x/source-reader/internal';

function toolsOf({ modules }) {
  return modules.map((module) => {
    const { method, path, location } = routeOf(module);
    const { id, inputSchema, annotations } = module;
    return { id, method, path, file: location.file, inputSchema, annotations };
  });
}

describe('a scan from source', () => {
  it.each(['express', 'hono', 'nest'])('gives the tools of a running %s app', async (framework) => {
    const entry = join(__dirname, 'fixtures', `${framework}-shop.ts`);
    const adapter = require(`@x/${framework}-adapter`).createAdapter(await require(entry).createApp());
    const running = toolsOf(scanApp(adapter, { readers: [sourceReader({ entry })] }));
    const app = readApp({ entry });

    expect(running.length).toBeGreaterThan(4);
    expect(toolsOf(scanApp(fixedAdapter(app.framework, app, app.precedence)))).toEqual(running);
    expect(app.warnings).toEqual([]);
  });
});
