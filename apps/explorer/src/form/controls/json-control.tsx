import { useLayoutEffect, useRef } from 'preact/hooks';
import { isRecord } from '../../json/is-record';
import { parseJson, type Parsed } from '../../json/parse-json';
import type { ControlProps } from '../field-props';
import { useDraft } from '../use-draft';

interface JsonControlProps extends Pick<ControlProps, 'value' | 'onChange'> {
  attributes: ControlProps['attributes'] | { 'aria-label': string };
  mustBeObject?: boolean;
}

/** Any value, written as JSON. While that cannot be read, its form cannot be sent. */
export function JsonControl({ value, onChange, attributes, mustBeObject = false }: JsonControlProps) {
  const [text, keep] = useDraft(value, value === undefined ? '' : JSON.stringify(value, null, 2));
  const { error = '' } = read(text, mustBeObject);
  const ref = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => ref.current?.setCustomValidity(error), [error]);

  const type = (typed: string): void => {
    const parsed = read(typed, mustBeObject);
    keep(typed, parsed.error === undefined ? parsed.value : value);
    if (parsed.error === undefined) onChange(parsed.value);
  };
  return (
    <>
      <textarea
        {...attributes}
        ref={ref}
        class="json"
        rows={text.split('\n').length}
        placeholder={mustBeObject ? '{ }' : 'JSON'}
        spellcheck={false}
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
      />
      {error && <p class="issue">{error}</p>}
    </>
  );
}

function read(text: string, mustBeObject: boolean): Parsed {
  if (!text.trim()) return { value: mustBeObject ? {} : undefined };
  const parsed = parseJson(text);
  const isWrongType = mustBeObject && parsed.error === undefined && !isRecord(parsed.value);
  return isWrongType ? { error: 'The arguments must be an object.' } : parsed;
}
