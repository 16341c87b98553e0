import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { locationOf } from './location-of';

describe('locationOf', () => {
  it('gives the file, the place and the source map, through bind', () => {
    const file = join(__dirname, 'made-up.js');
    const fn = runInThisContext('\n(function list(req) {})\n//# sourceMappingURL=made-up.map', file);
    const sourceMapUrl = pathToFileURL(join(__dirname, 'made-up.map')).href;
    expect(locationOf(fn.bind(null))).toEqual({ file, line: 1, column: 14, sourceMapUrl });
  });

  it('gives nothing for a function without a file', () => {
    expect([Math.max, new Function('')].map(locationOf)).toEqual([undefined, undefined]);
  });
});
