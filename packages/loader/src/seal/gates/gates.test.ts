import fc from 'fast-check';
import { redisGate } from './redis';
import { mayPass, splitStatements } from './sql';

const passed = (sql, dialect) => splitStatements(sql, dialect).map(mayPass);

test.each([
  [
    'standard',
    `(SELECT 1) union (select 2); show search_path; set timezone = 'UTC';`,
    [true, true, true, true],
  ],
  ['standard', `select 'a;''b', "c;d", E'\\';', $f$ ; drop $f$ -- ; drop\n; drop table t`, [true, false]],
  ['standard', `select '\\'; delete from t; --'`, [true, false, true]],
  [
    'standard',
    `with a as (delete from t) select 1; select nextval('s'); select "update"`,
    [false, false, true],
  ],
  ['standard', `/* select */ insert into t select 1`, [false]],
  ['standard', `set session characteristics as transaction READ\nWRITE`, [false]],
  ['standard', `set "default_transaction_read_only" to off`, [false]],
  ['standard', `show transaction_read_only; select set_config('app.tenant', '1', true)`, [true, true]],
  [
    'standard',
    `commit prepared 'a'; select pg_terminate_backend(1); do $$ begin end $$; call p()`,
    [false, false, false, false],
  ],
  ['mysql', `select '\\'; delete from t', \`a;b\` # ; drop`, [true]],
  ['mysql', `/*!50000 drop table t */; select 1 into outfile '/a'; set global a = 1`, [false, false, false]],
])('%s: %s', (dialect, sql, expected) => {
  expect(passed(sql, dialect)).toEqual(expected);
});

const resp = (...words) =>
  `*${words.length}\r\n${words.map((word) => `$${word.length}\r\n${word}\r\n`).join('')}`;

test('a gate sends the same, wherever the stream is cut', () => {
  const written = Buffer.from(resp('get', 'a') + resp('SET', 'a', resp('get', 'b')) + resp('ping'));
  const property = fc.property(fc.array(fc.nat(written.length)), (cuts) => {
    const gate = redisGate({ holdBack() {} });
    const ends = [...cuts.toSorted((a, b) => a - b), written.length];
    const sent = ends.map((end, index) => gate(written.subarray(ends[index - 1] ?? 0, end)));
    expect(sent.join('')).toBe(resp('get', 'a') + resp('ECHO', 'OK') + resp('ping'));
  });
  fc.assert(property, { seed: 12 });
});

test('a gate refuses what it does not understand', () => {
  expect(() => redisGate({ holdBack() {} })(Buffer.from('FLUSHALL\r\n'))).toThrow(
    'cannot be checked for writes',
  );
});
