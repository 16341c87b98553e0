import { useState } from 'preact/hooks';
import { isRecord } from '../../json/is-record';
import { counted } from '../../ui/counted';
import type { ControlProps } from '../field-props';

/** More than any server is likely to take as JSON, and about as much as a page can hold as text. */
const MOST_BYTES = 50 * 1024 * 1024;

export function FileControl({ value, onChange, attributes }: ControlProps) {
  const [fault, setFault] = useState<string>();
  const take = (file: File | undefined): void => {
    setFault(undefined);
    if (!file) return;
    if (file.size > MOST_BYTES) return setFault('The file is over 50 MiB.');
    const reader = new FileReader();
    reader.onerror = () => setFault('The file could not be read.');
    reader.onload = () => {
      const base64 = /;base64,(.*)/.exec(reader.result as string)?.[1] ?? '';
      onChange({ filename: file.name, ...(file.type && { contentType: file.type }), base64 });
    };
    reader.readAsDataURL(file);
  };
  if (!isRecord(value)) {
    return (
      <>
        <input {...attributes} type="file" onChange={(event) => take(event.currentTarget.files?.[0])} />
        {fault && <p class="issue">{fault}</p>}
      </>
    );
  }
  const { filename, base64 } = value;
  const bytes = typeof base64 === 'string' ? Math.floor((base64.replace(/=?=$/, '').length * 3) / 4) : 0;
  return (
    <div class="file">
      <span>{typeof filename === 'string' ? filename : 'A file'}</span>
      <span class="hint">{counted(bytes, 'byte')}</span>
      <button type="button" class="button quiet small" onClick={() => onChange(undefined)}>
        Remove
      </button>
    </div>
  );
}
