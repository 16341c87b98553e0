import { recordingApp, route } from '../testing/recording-app';

describe('the path', () => {
  test.each([
    ['GET /files/:id', { id: 'a/b?x=1#é' }, '/files/a%2Fb%3Fx=1%23%C3%A9'],
    ['GET /files/:id', { id: 0 }, '/files/0'],
    ['GET /files/*path', { path: 'a b/c' }, '/files/a%20b/c'],
    ['GET /users{/:id}', {}, '/users'],
    ['GET /users/:a..:b{.:format}', { a: '1.5', b: 2, format: 'xml' }, '/users/1%2E5..2.xml'],
    ['GET /orgs/:id/users/:id', { id: 1, path_id: 2 }, '/orgs/1/users/2'],
  ])('%s with %j', async (line, args, url) => {
    expect((await recordingApp([line]).send(args)).url).toBe(url);
  });

  test.each([undefined, '', '.', '..', { a: 1 }, '\ud800', 'export', 'EXPORT'])('refuses %j', async (id) => {
    const app = recordingApp([route('GET /files/export', { marker: { hidden: true } }), 'GET /files/:id']);
    await expect(app.send({ id })).rejects.toMatchObject({
      code: expect.stringMatching(/VALIDATION|INVALID_INPUT/),
    });
    expect(app.requests).toEqual([]);
  });

  test('a route behind one that takes its requests is refused, unless that one passes them on', async () => {
    await expect(recordingApp(['GET /a/:id', 'GET /a/new']).send({})).rejects.toThrow(/another route/);
    const passing = recordingApp([route('GET /a/:id', { passesOn: true }), 'GET /a/new']);
    expect((await passing.send({})).url).toBe('/a/new');
    const ranked = recordingApp(['GET /a/:id', 'GET /a/new'], { precedence: 'specificity' });
    expect((await ranked.send({})).url).toBe('/a/new');
  });
});

test('an open query and body are sent as given, nested or flat', async () => {
  const app = recordingApp(['POST /tasks']);
  const request = await app.send({
    query: { tag: ['a', 'b'], filter: { n: 1 }, no: null },
    body: { a: 1 },
    b: null,
  });
  expect(decodeURIComponent(request.url)).toBe('/tasks?tag=a&tag=b&filter={"n":1}');
  expect(request.text).toBe('{"a":1,"b":null}');
  expect((await app.send({})).text).toBe('{}');
});

test("the app sees the caller's credentials, or the fixed ones", async () => {
  const request = { headers: { authorization: 'caller', cookie: 'a=1', 'x-tenant': 't', 'x-other': 'o' } };
  const app = recordingApp(['GET /a'], { headers: { Authorization: 'fixed' }, forwardHeaders: ['X-Tenant'] });
  const { headers } = await app.send({}, { request });
  expect(headers).toMatchObject({ authorization: 'fixed', cookie: 'a=1', 'x-tenant': 't' });
  expect(headers).not.toHaveProperty('x-other');
});
