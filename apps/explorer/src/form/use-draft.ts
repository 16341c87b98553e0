import { useState } from 'preact/hooks';

/** Keeps text as it was typed, such as `1.` or half of some JSON, until the value is changed from elsewhere. */
export function useDraft(value: unknown, written: string): [string, (text: string, value: unknown) => void] {
  const [draft, setDraft] = useState<{ text: string; value: unknown }>();
  return [
    draft && draft.value === value ? draft.text : written,
    (text, meant) => setDraft({ text, value: meant }),
  ];
}
