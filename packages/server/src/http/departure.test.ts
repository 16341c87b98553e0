import { Departure } from './departure';

describe.each([
  ['announced', () => new Departure(), (departure) => departure.announce()],
  ['told by a signal', ({ signal }) => Departure.toldBy(signal), (_, controller) => controller.abort()],
])('a departure that is %s', (_name, create, leave) => {
  test('reaches the listeners and the signal that came before it', () => {
    const controller = new AbortController();
    const departure = create(controller);
    const listener = jest.fn();
    departure.listen(listener);
    const { signal } = departure;
    departure.throwIfHappened();
    expect([departure.happened, signal.aborted]).toEqual([false, false]);

    leave(departure, controller);
    expect([departure.happened, signal.aborted]).toEqual([true, true]);
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test('reaches those that come after it', () => {
    const controller = new AbortController();
    const departure = create(controller);
    leave(departure, controller);
    const listener = jest.fn();
    departure.listen(listener);
    expect(listener).toHaveBeenCalledTimes(1);
    expect(() => departure.throwIfHappened()).toThrow('aborted');
  });
});

test('a signal that has aborted already is a departure', () => {
  expect(Departure.toldBy(AbortSignal.abort()).happened).toBe(true);
});
