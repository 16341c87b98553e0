import { createContext } from '..';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const sentWith = (traceparent) => ({ request: { headers: { traceparent } } });

describe('createContext', () => {
  it('takes the trace id that is given, or else that of the request', () => {
    const caller = sentWith(`00-${TRACE}-00f067aa0ba902b7-01`);
    expect(createContext(caller).traceId).toBe(TRACE);
    expect(createContext({ ...caller, traceId: 'given' }).traceId).toBe('given');
  });

  it.each([undefined, 'nonsense', `00-${'0'.repeat(32)}-00f067aa0ba902b7-01`])(
    'makes a new trace id for the traceparent %s',
    (header) => {
      const { traceId } = createContext(sentWith(header));
      expect(traceId).toMatch(/^[\da-f]{32}$/);
      expect(createContext(sentWith(header)).traceId).not.toBe(traceId);
    },
  );

  it('rejects a question where nobody can be asked', async () => {
    await expect(createContext().elicit({ message: 'Sure?' })).rejects.toMatchObject({
      code: 'ELICITATION_UNAVAILABLE',
    });
  });
});
