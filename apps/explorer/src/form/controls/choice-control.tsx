import type { ControlProps } from '../field-props';
import { valueName } from '../shape-words';

export function ChoiceControl({ shape: { choices, schema }, value, onChange, attributes }: ControlProps) {
  const chosen = choices.findIndex((each) => JSON.stringify(each) === JSON.stringify(value));
  return (
    <select
      {...attributes}
      class={chosen < 0 ? 'unset' : ''}
      value={chosen}
      onChange={(event) => onChange(choices[Number(event.currentTarget.value)])}
    >
      <option value={-1}>{'default' in schema ? `Default: ${valueName(schema.default)}` : 'Not set'}</option>
      {choices.map((choice, index) => (
        <option value={index}>{valueName(choice)}</option>
      ))}
    </select>
  );
}
