import type { Inputs } from '@x/core';
import { useMemo, useState } from 'preact/hooks';
import type { Client } from '../api/client';
import type { ToolDetail } from '../api/wire';
import { curlOf, type Target } from '../connect/snippets';
import { blankOf } from '../form/shape-values';
import { withoutGaps } from '../form/without-gaps';
import { issuesOf } from '../result/outcome';
import { CopyButton } from '../ui/copy-button';
import { Icon } from '../ui/icon';
import { ConfirmDialog } from './confirm-dialog';
import { InputCard } from './input-card';
import { OutputCard } from './output-card';
import { QuestionDialog } from './question-dialog';
import { useCall } from './use-call';

export interface WorkbenchProps {
  tool: ToolDetail;
  client: Client;
  target: Target;
  allowExecute: boolean;
  /** What was typed for each tool, so that it is still there after a look at another. */
  drafts: Map<string, Inputs>;
}

/** A tool's inputs, beside what comes of them. */
export function Workbench({ tool, client, target, allowExecute, drafts }: WorkbenchProps) {
  const inputSchema = tool.formSchema;
  const [input, setInput] = useState(
    () => drafts.get(tool.id) ?? ((blankOf(inputSchema, inputSchema) ?? {}) as Inputs),
  );
  const [isConfirming, setConfirming] = useState(false);
  const call = useCall(client, tool.name);
  const sent = useMemo(() => withoutGaps(input), [input]);

  const change = (changed: Inputs): void => {
    drafts.set(tool.id, changed);
    setInput(changed);
  };
  const run = (): void => {
    setConfirming(false);
    // The server's complaints count the items that were sent.
    change(sent);
    call.run(sent);
  };
  const submit = (): void => {
    if (!allowExecute || call.isRunning) return;
    if (tool.annotations.destructive) setConfirming(true);
    else run();
  };

  return (
    <div class="workbench">
      <InputCard
        tool={tool}
        input={input}
        issues={issuesOf(call.outcome)}
        onChange={change}
        onSubmit={submit}
      >
        {allowExecute ? (
          <button class="button primary" aria-keyshortcuts="Control+Enter" aria-disabled={call.isRunning}>
            <Icon name="play" /> Run
          </button>
        ) : (
          <p class="hint">
            Running is off. <code>--allow-execute</code> or <code>allowExecute</code> turns it on.
          </p>
        )}
        {call.isRunning && (
          <button type="button" class="button" onClick={call.cancel}>
            Stop
          </button>
        )}
        <CopyButton label="Copy as curl" text={curlOf(target, tool.name, sent)} />
      </InputCard>
      <OutputCard tool={tool} call={allowExecute ? call : undefined} onUseExample={change} />
      {isConfirming && (
        <ConfirmDialog name={tool.name} input={sent} onConfirm={run} onDismiss={() => setConfirming(false)} />
      )}
      {call.question && <QuestionDialog key={call.question.ticket} question={call.question} />}
    </div>
  );
}
