import type { Inputs } from '@x/core';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ToolDetail } from '../api/wire';
import { ResultView } from '../result/result-view';
import { Code } from '../ui/code';
import { Notice } from '../ui/notice';
import { Tabs } from '../ui/tabs';
import { Examples } from './examples';
import type { Call } from './use-call';

interface OutputCardProps {
  tool: ToolDetail;
  /** Absent where the explorer may not run tools. */
  call: Call | undefined;
  onUseExample: (input: Inputs) => void;
}

type View = 'Result' | 'Examples' | 'Output schema' | 'Definition';

export function OutputCard({ tool, call, onUseExample }: OutputCardProps) {
  const { examples, outputSchema, isOutputChecked, definition } = tool;
  const results = tool.annotations.background ? "Each job's result" : 'Each result';
  const views = [
    call && 'Result',
    'Definition',
    outputSchema && 'Output schema',
    examples.length && 'Examples',
  ].filter(Boolean) as View[];
  const [view, setView] = useState<View>(call ? 'Result' : 'Definition');
  const card = useRef<HTMLElement>(null);
  const outcome = call?.outcome;
  useEffect(() => {
    if (!outcome) return;
    setView('Result');
    // Beside the form it is in sight already, and scrolling would only push the tool's name away.
    const top = card.current?.getBoundingClientRect().top ?? 0;
    if (top < 0 || top > innerHeight / 2) card.current?.scrollIntoView({ block: 'nearest' });
  }, [outcome]);

  return (
    <section ref={card} class="card output" aria-label="Output" aria-busy={call?.isRunning}>
      <Tabs label="View of the tool" names={views} current={view} onChoose={setView}>
        {view === 'Result' && outcome && <ResultView outcome={outcome} />}
        {view === 'Result' && !outcome && (
          <Notice icon="play" title={call?.isRunning ? 'Running…' : 'Not run yet'}>
            <p>The result appears here as an agent gets it.</p>
          </Notice>
        )}
        {view === 'Definition' && <Code caption="What an agent is shown" text={JSON.stringify(definition)} />}
        {view === 'Output schema' && (
          <Code
            caption={isOutputChecked ? `${results} is held to this` : 'Read from the app, and not checked'}
            text={JSON.stringify(outputSchema)}
          />
        )}
        {view === 'Examples' && <Examples examples={examples} onUse={onUseExample} />}
      </Tabs>
    </section>
  );
}
