import { plainHttpWarnings } from './remote-calls';

const headers = { authorization: 'Bearer t' };

function warningsFor(own, { transport = 'stdio', purpose = 'run' } = {}) {
  const context = { apps: [{ settings: own }], describedApps: [], settings: { transport }, purpose };
  return plainHttpWarnings(context).map(({ message }) => message);
}

test('credentials that would cross a network unencrypted are warned of', () => {
  const url = 'http://staging.test:8080/api';
  const warning = expect.stringContaining('Credentials go to staging.test:8080 unencrypted');
  expect(warningsFor({ url, headers })).toEqual([warning]);
  expect(warningsFor({ url }, { transport: 'streamable-http' })).toEqual([warning]);
  expect(warningsFor({ url })).toEqual([]);
  expect(warningsFor({ url, headers }, { purpose: 'scan' })).toEqual([]);
});

test.each([
  'https://staging.test',
  'http://localhost:3000',
  'http://127.0.0.1',
  'http://[::1]',
  'http://a.localhost',
])('those for %s are not', (url) => expect(warningsFor({ url, headers })).toEqual([]));
