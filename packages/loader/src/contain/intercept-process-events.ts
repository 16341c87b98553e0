type Emit = (event: string | symbol, ...parameters: unknown[]) => boolean;

/**
 * Takes events of `process` away from the app's listeners, which often answer a signal or a rejection by
 * exiting. Node has no public way to stop an event at one listener, so this wraps `process.emit`. Call it
 * before the app loads: Node binds `emit` to a signal when the first listener for it is added.
 *
 * A handler returns true to keep the event. The function that is returned emits past the handlers.
 */
export function interceptProcessEvents(handlers: ReadonlyMap<string, (value: unknown) => boolean>): Emit {
  const emit = process.emit.bind(process) as Emit;
  const intercept: Emit = (event, ...parameters) =>
    handlers.get(event as string)?.(parameters[0]) === true || emit(event, ...parameters);
  process.emit = intercept as typeof process.emit;
  return emit;
}
