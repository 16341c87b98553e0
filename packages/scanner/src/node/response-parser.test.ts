import fc from 'fast-check';
import { ResponseParser } from './response-parser';

function parse(pieces, method = 'GET') {
  const parser = new ResponseParser(method);
  const parts = pieces.flatMap((piece) => parser.read(Buffer.from(piece, 'latin1')));
  return { ...parser.head, body: Buffer.concat(parts).toString(), isComplete: parser.isComplete };
}

const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;

it.each([
  ['a stated length', `${OK}Content-Length: 4\r\n\r\na\r\nbextra`, 'a\r\nb', true],
  [
    'chunks and trailers',
    `${CHUNKED}2;x=1\r\na\r\r\nA\r\n0123456789\r\n0\r\nA: 1\r\n\r\n`,
    'a\r0123456789',
    true,
  ],
  ['hints first', `HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n${OK}Content-Length: 0\r\n\r\n`, '', true],
  ['no length', `${OK}\r\nso far`, 'so far', false],
  ['a missing end', `${CHUNKED}1\r\na\r\n`, 'a', false],
])('reads a response with %s, however it is split', (_what, text, body, isComplete) => {
  const property = fc.property(fc.array(fc.nat(text.length)), (cuts) => {
    const starts = [0, ...cuts.sort((a, b) => a - b)];
    const pieces = starts.map((start, index) => text.slice(start, starts[index + 1]));
    expect(parse(pieces)).toMatchObject({ status: 200, body, isComplete });
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it.each([
  ['HEAD', 200],
  ['GET', 204],
  ['GET', 304],
])('expects no body for %s with status %i', (method, status) => {
  expect(parse([`HTTP/1.1 ${status} X\r\nContent-Length: 9\r\n\r\n`], method).isComplete).toBe(true);
});

it('joins repeated headers, but for those that have one value', () => {
  const head = `${OK}Link: a\r\nlink:b\r\nETag: 1\r\nETag: 2\r\nConstructor: c: d\r\n\r\n`;
  expect(parse([head]).headers).toEqual({ link: 'a, b', etag: '1', constructor: 'c: d' });
});

it.each([
  [/status line/, 'hello\r\n\r\n'],
  [/another protocol/, 'HTTP/1.1 101 Switching Protocols\r\n\r\n'],
  [/no name/, `${OK}nothing\r\n\r\n`],
  [/no number/, `${OK}Content-Length: NaN\r\n\r\n`],
  [/no size/, `${CHUNKED}zz\r\n`],
  [/longer than/, `${CHUNKED}1\r\nab\r\n`],
  [/over 1 MiB/, `${OK}A: ${'a'.repeat(2 ** 20)}`],
])('refuses with %s', (message, text) => {
  expect(() => parse([text])).toThrow(message);
});
