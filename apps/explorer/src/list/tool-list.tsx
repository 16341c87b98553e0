import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ToolSummary } from '../api/wire';
import { toolHref } from '../state/tool-route';
import { counted } from '../ui/counted';
import { Icon } from '../ui/icon';
import { groupTools } from './group-tools';
import { KINDS, searchTools, type Kind } from './search-tools';
import { ToolGroup } from './tool-group';
import { useFolds } from './use-folds';
import { useListKeys } from './use-list-keys';

interface ToolListProps {
  tools: readonly ToolSummary[];
  current: ToolSummary | undefined;
}

export function ToolList({ tools, current }: ToolListProps) {
  const [query, setQuery] = useState('');
  const [kind, setKind] = useState<Kind>('All');
  const found = useMemo(() => searchTools(tools, query, kind), [tools, query, kind]);
  const groups = useMemo(() => groupTools(found), [found]);
  const first = groups[0]?.tools[0];
  const folds = useFolds(groups, current, query !== '');
  const shown = groups.flatMap((group) => (folds?.isOpen(group) === false ? [] : group.tools));
  const isCurrentShown = current !== undefined && shown.includes(current);
  const tabStop = isCurrentShown ? current : (shown[0] ?? groups[0]);

  const nav = useRef<HTMLElement>(null);
  const onKeyDown = useListKeys(nav);
  useEffect(() => {
    nav.current?.querySelector('.groups')?.scrollTo(0, 0);
  }, [query, kind]);
  useEffect(() => {
    nav.current?.querySelector('[aria-current=page]')?.scrollIntoView({ block: 'nearest' });
  }, [current, isCurrentShown]);

  const openFirst = (event: Event): void => {
    event.preventDefault();
    if (first) location.hash = toolHref(first.name);
  };

  return (
    <nav ref={nav} class="sidebar" aria-label="Tools" onKeyDown={onKeyDown}>
      <form role="search" class="search" onSubmit={openFirst}>
        <Icon name="search" />
        <input
          type="search"
          aria-label="Search tools"
          aria-keyshortcuts="/"
          placeholder={`Search ${counted(tools.length, 'tool')}`}
          autoComplete="off"
          spellcheck={false}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        {!query && <kbd aria-hidden>/</kbd>}
      </form>
      <div class="kinds" role="group" aria-label="Show">
        {(Object.keys(KINDS) as Kind[]).map((each) => (
          <button key={each} type="button" aria-pressed={each === kind} onClick={() => setKind(each)}>
            {each}
          </button>
        ))}
      </div>
      <p role="status" class="found">
        {found.length < tools.length &&
          (found.length ? `${counted(found.length, 'tool')} found` : 'No tool matches')}
      </p>
      <div class="groups">
        {groups.map((group) => (
          <ToolGroup key={group.name} {...{ group, folds, current, tabStop }} />
        ))}
      </div>
    </nav>
  );
}
