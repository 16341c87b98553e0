import { useLayoutEffect } from 'preact/hooks';
import type { Catalog } from './api/wire';
import { useStored } from './state/use-stored';
import { Icon } from './ui/icon';

interface TopBarProps {
  catalog: Catalog | undefined;
  hasCredentials: boolean;
  onOpen: (dialog: 'connect' | 'credentials') => void;
}

export function TopBar({ catalog, hasCredentials, onOpen }: TopBarProps) {
  return (
    <header class="top-bar">
      <a class="brand" href="#/">
        <span class="logo">
          <Icon name="close" />
        </span>
        <b>{catalog?.server.name ?? 'x-scan'}</b>
        <span class="wide">Tool Explorer</span>
      </a>
      {catalog?.caller !== undefined && <span class="caller wide">Signed in as {catalog.caller}</span>}
      {catalog && (
        <button type="button" class="button" aria-label="Connect" onClick={() => onOpen('connect')}>
          <Icon name="plug" /> <span class="wide">Connect</span>
        </button>
      )}
      <button type="button" class="button" aria-label="Credentials" onClick={() => onOpen('credentials')}>
        <Icon name="key" /> <span class="wide">Credentials</span>
        {hasCredentials && <Icon name="check" />}
      </button>
      <ThemeButton />
    </header>
  );
}

/** The page follows the system until this is pressed. */
function ThemeButton() {
  const [chosen, choose] = useStored<'light' | 'dark' | ''>('localStorage', 'theme', '');
  useLayoutEffect(() => void (document.documentElement.style.colorScheme = chosen), [chosen]);
  const isDark = chosen ? chosen === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  const other = isDark ? 'light' : 'dark';
  return (
    <button
      type="button"
      class="button quiet square"
      aria-label={`Use the ${other} theme`}
      onClick={() => choose(other)}
    >
      <Icon name={isDark ? 'sun' : 'moon'} />
    </button>
  );
}
