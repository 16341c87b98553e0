import type { Inputs } from '@x/core';
import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ToolDetail } from '../api/wire';
import { JsonControl } from '../form/controls/json-control';
import { Fields } from '../form/fields';
import { shapeOf } from '../form/shape-of';
import { withoutGaps } from '../form/without-gaps';
import { Tabs } from '../ui/tabs';

interface InputCardProps {
  tool: ToolDetail;
  input: Inputs;
  issues: ReadonlyMap<string, string>;
  onChange: (input: Inputs) => void;
  onSubmit: () => void;
  /** The buttons beneath the form. */
  children: ComponentChildren;
}

const VIEWS = ['Form', 'JSON'] as const;

export function InputCard({ tool, input, issues, onChange, onSubmit, children }: InputCardProps) {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Form');
  const form = useRef<HTMLFormElement>(null);
  const root = tool.formSchema;
  const { schema } = shapeOf(root, root);
  const bound = { value: input, onChange: (value: unknown) => onChange(value as Inputs) };

  const switchTo = (next: typeof view): void => {
    // Text that is not yet JSON would be lost.
    if (!form.current?.reportValidity()) return;
    onChange(withoutGaps(input));
    setView(next);
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  const submitOnShortcut = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.current?.requestSubmit();
  };

  return (
    <form ref={form} class="card" aria-label="Inputs" onSubmit={submit} onKeyDown={submitOnShortcut}>
      <Tabs label="View of the inputs" names={VIEWS} current={view} onChoose={switchTo}>
        {view === 'JSON' ? (
          <JsonControl {...bound} attributes={{ 'aria-label': 'Arguments as JSON' }} mustBeObject />
        ) : (
          <>
            {!Object.keys(schema.properties ?? {}).length && <p class="hint">This tool names no inputs.</p>}
            <Fields {...bound} form={{ root, issues, origins: tool.inputs }} pointer="" schema={schema} />
          </>
        )}
      </Tabs>
      <footer>{children}</footer>
    </form>
  );
}
