import { useEffect, useState } from 'preact/hooks';

/** A tool's own URL. It is in the fragment, so the server has only one page to serve. */
export function toolHref(name: string): string {
  return `#/tools/${name}`;
}

/** The name or ID of the tool that the URL points to. */
export function useToolRoute(): string | undefined {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);
  return /^#\/tools\/([\w-][\w.-]*)$/.exec(hash)?.[1];
}
