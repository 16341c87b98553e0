import type { Inputs } from '@x/core';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Client } from './api/client';
import type { Catalog } from './api/wire';
import type { Target } from './connect/snippets';
import { ToolList } from './list/tool-list';
import { Overview } from './overview';
import { useToolRoute } from './state/tool-route';
import { ToolPage } from './tool/tool-page';

/** The list, beside the chosen tool. A narrow screen shows one of the two. */
export function Workspace({ catalog, client, target }: { catalog: Catalog; client: Client; target: Target }) {
  const { server, tools } = catalog;
  const chosen = useToolRoute();
  const [drafts] = useState(() => new Map<string, Inputs>());
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${chosen ?? 'Tool Explorer'} · ${server.name}`;
    main.current?.scrollTo(0, 0);
  }, [chosen, server.name]);

  return (
    <div class={`workspace ${chosen ? 'on-tool' : 'on-list'}`}>
      <ToolList tools={tools} current={tools.find(({ id, name }) => chosen === name || chosen === id)} />
      <main ref={main}>
        {chosen ? (
          <ToolPage
            key={chosen}
            name={chosen}
            allowExecute={server.allowExecute}
            {...{ client, target, drafts }}
          />
        ) : (
          <Overview catalog={catalog} target={target} />
        )}
      </main>
    </div>
  );
}
