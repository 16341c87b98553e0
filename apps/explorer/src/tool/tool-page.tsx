import { useCallback } from 'preact/hooks';
import { useReply } from '../state/use-reply';
import { Icon } from '../ui/icon';
import { Notice } from '../ui/notice';
import { ToolHeading } from './tool-heading';
import { Workbench, type WorkbenchProps } from './workbench';

export function ToolPage({ name, ...shared }: Omit<WorkbenchProps, 'tool'> & { name: string }) {
  const { client } = shared;
  const reply = useReply(useCallback((signal) => client.tool(name, signal), [client, name]));
  return (
    <article class="page">
      <a class="back" href="#/">
        <Icon name="back" /> All tools
      </a>
      {reply?.failure && (
        <Notice icon="search" title={`${name} cannot be shown`}>
          <p>{reply.failure.message}</p>
        </Notice>
      )}
      {reply?.value && (
        <>
          <ToolHeading tool={reply.value} />
          <Workbench tool={reply.value} {...shared} />
        </>
      )}
    </article>
  );
}
