import type { ControlProps } from '../field-props';
import { valueName } from '../shape-words';
import { useDraft } from '../use-draft';

const SAMPLES: Record<string, string> = {
  date: '2030-01-31',
  'date-time': '2030-01-31T09:00:00Z',
  email: 'name@example.com',
  uri: 'https://example.com',
};

/** A string or a number. What is not a number goes as text, for the app to judge. */
export function TextControl({ shape: { kind, schema }, value, onChange, attributes }: ControlProps) {
  const [text, keep] = useDraft(value, value === undefined || value === '' ? '' : valueName(value));
  const type = (typed: string): void => {
    const meant = typed === '' ? undefined : kind === 'number' ? numberOrText(typed) : typed;
    keep(typed, meant);
    onChange(meant);
  };
  const placeholder = 'default' in schema ? valueName(schema.default) : SAMPLES[schema.format ?? ''];
  const shared = {
    ...attributes,
    value: text,
    placeholder,
    autoComplete: 'off',
    spellcheck: false,
    onInput: (event: { currentTarget: { value: string } }) => type(event.currentTarget.value),
  };
  if (kind === 'number') return <input {...shared} inputMode="decimal" />;
  if (schema.format === 'password') return <input {...shared} type="password" />;
  // A one-line input would drop the line breaks of what is pasted into it.
  return <textarea {...shared} rows={text.split('\n').length} onKeyDown={submitOnEnter} />;
}

/** A whole number with more digits than a double holds stays text, so that none is lost. */
function numberOrText(text: string): number | string {
  const number = /^\s*-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  const isExact = !/^\s*-?\d+\s*$/.test(text) || Number.isSafeInteger(number);
  return Number.isFinite(number) && isExact ? number : text;
}

function submitOnEnter(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
  if (event.key !== 'Enter' || event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}
