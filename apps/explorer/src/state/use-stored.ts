import { useState } from 'preact/hooks';

/** State that outlasts a reload, where the browser allows storage. Each explorer of an origin has its own. */
export function useStored<Value>(
  storage: 'localStorage' | 'sessionStorage',
  name: string,
  initial: Value,
): [Value, (value: Value) => void] {
  const key = `x-scan:${location.pathname.replace(/\/$/, '')}:${name}`;
  const [value, setValue] = useState(
    () => unlessBlocked(() => JSON.parse(window[storage].getItem(key) ?? 'null') as Value | null) ?? initial,
  );
  const store = (next: Value): void => {
    setValue(next);
    unlessBlocked(() => window[storage].setItem(key, JSON.stringify(next)));
  };
  return [value, store];
}

function unlessBlocked<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
