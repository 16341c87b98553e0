import type { RefObject } from 'preact';
import { useEffect } from 'preact/hooks';

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

/** `/` goes to the search from anywhere. Gives the handler by which the arrows walk the search, headings and rows. */
export function useListKeys(list: RefObject<HTMLElement | null>): (event: KeyboardEvent) => void {
  useEffect(() => {
    const focusSearch = (event: KeyboardEvent): void => {
      const isTyping =
        event.target instanceof Element && event.target.closest('input, textarea, select, dialog');
      if (event.key !== '/' || event.metaKey || isTyping) return;
      event.preventDefault();
      const search = list.current?.querySelector('input');
      search?.focus();
      search?.select();
    };
    addEventListener('keydown', focusSearch);
    return () => removeEventListener('keydown', focusSearch);
  }, [list]);

  return (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [...(list.current?.querySelectorAll<HTMLElement>('input, .fold:enabled, a') ?? [])];
    stops[Math.max(stops.indexOf(event.target as HTMLElement), 0) + step]?.focus();
  };
}
