// A field holds fields, so these parts call each other.
import { useId, useState } from 'preact/hooks';
import { isRecord } from '../json/is-record';
import { Icon } from '../ui/icon';
import { ChoiceControl } from './controls/choice-control';
import { FileControl } from './controls/file-control';
import { JsonControl } from './controls/json-control';
import { TextControl } from './controls/text-control';
import { FieldHeading } from './field-heading';
import type { ControlProps, FieldProps } from './field-props';
import { shapeOf } from './shape-of';
import { blankOf, canShow, variantOf } from './shape-values';
import { rulesOf, variantName } from './shape-words';

type PartProps = ControlProps & Pick<FieldProps, 'form' | 'name' | 'pointer'>;

/** One field for each property of an object. Keys that the schema does not name are kept. */
export function Fields(props: Pick<FieldProps, 'form' | 'pointer' | 'schema' | 'value' | 'onChange'>) {
  const { form, pointer, schema, onChange } = props;
  const { properties = {}, required = [] } = schema;
  const values = new Map(Object.entries(isRecord(props.value) ? props.value : {}));
  const set = (key: string, value: unknown): void =>
    onChange(
      Object.fromEntries([...new Map(values).set(key, value)].filter(([, each]) => each !== undefined)),
    );
  const unnamed = [...values.keys()].filter((key) => !Object.hasOwn(properties, key));
  return (
    <div class="fields">
      {Object.entries(properties).map(([key, each]) => (
        <Field
          key={key}
          form={form}
          name={key}
          pointer={`${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`}
          schema={each}
          required={required.includes(key)}
          value={values.get(key)}
          onChange={(value) => set(key, value)}
        />
      ))}
      {unnamed.length > 0 && <p class="hint">Also sent, as the JSON view shows: {unnamed.join(', ')}.</p>}
    </div>
  );
}

function Field(props: FieldProps) {
  const { form, pointer, schema, required } = props;
  const id = useId();
  const shape = shapeOf(schema, form.root);
  const issue = form.issues.get(pointer);
  const rules = rulesOf(shape.schema);
  const attributes = {
    id,
    'aria-describedby': `${id}-notes`,
    'aria-invalid': !!issue,
    'aria-required': required,
  };
  const isGroup = ['object', 'array', 'variants'].includes(shape.kind);
  return (
    <div class="field" {...(isGroup && { role: 'group', 'aria-labelledby': `${id}-name` })}>
      <FieldHeading id={id} shape={shape} field={props} />
      {shape.schema.description && shape.kind !== 'file' && <p class="hint">{shape.schema.description}</p>}
      {!(shape.nullable && props.value === null) && (
        <Control {...props} shape={shape} attributes={attributes} />
      )}
      <div id={`${id}-notes`} class="notes">
        {issue && <p class="issue">{issue}</p>}
        {rules.length > 0 && <p class="rules">{rules.join(' · ')}</p>}
      </div>
    </div>
  );
}

const CONTROLS = {
  array: Items,
  choice: ChoiceControl,
  file: FileControl,
  json: JsonControl,
  number: TextControl,
  object: Nested,
  string: TextControl,
  variants: Variants,
};

function Control(props: PartProps) {
  const Chosen = canShow(props.shape, props.value) ? CONTROLS[props.shape.kind] : JsonControl;
  return <Chosen {...props} />;
}

/** It opens only when asked to, so a type that holds itself can be shown. */
function Nested(props: PartProps) {
  const { form, name, shape, value, onChange } = props;
  if (value === undefined)
    return <Add what={name} onClick={() => onChange(blankOf(shape.schema, form.root))} />;
  return (
    <div class="nested">
      <Fields {...props} schema={shape.schema} />
    </div>
  );
}

function Items({ form, name, pointer, shape, value, onChange, attributes }: PartProps) {
  const items: unknown[] = Array.isArray(value) ? value : [];
  const schema = shape.schema.items ?? {};
  const set = (next: unknown[]): void =>
    onChange(next.length || attributes['aria-required'] ? next : undefined);
  return (
    <div class={items.length ? 'nested fields' : ''}>
      {items.map((item, index) => (
        <Field
          key={index}
          form={form}
          name={`${name}[${index}]`}
          pointer={`${pointer}/${index}`}
          schema={schema}
          value={item}
          onChange={(changed) => set(items.with(index, changed))}
          onRemove={() => set(items.toSpliced(index, 1))}
        />
      ))}
      <Add what={`to ${name}`} onClick={() => set([...items, blankOf(schema, form.root)])} />
    </div>
  );
}

function Variants(props: PartProps) {
  const { form, name, shape, value, onChange } = props;
  const [picked, setPicked] = useState<{ index: number; value: unknown }>();
  // What was typed under one variant stays under it, though it may fit another too.
  const index =
    picked && picked.value === value ? picked.index : Math.max(variantOf(shape, value, form.root), 0);
  const change = (to: number, changed: unknown): void => {
    setPicked({ index: to, value: changed });
    onChange(changed);
  };
  const inner = shapeOf(shape.variants[index] ?? {}, form.root);
  return (
    <div class="variants">
      <select
        aria-label={`Kind of ${name}`}
        value={index}
        onChange={({ currentTarget: { selectedIndex } }) =>
          change(selectedIndex, blankOf(shape.variants[selectedIndex] ?? {}, form.root))
        }
      >
        {shape.variants.map((variant, position) => (
          <option value={position}>{variantName(variant, form.root)}</option>
        ))}
      </select>
      <Control
        {...props}
        key={index}
        shape={inner.kind === 'variants' ? { ...inner, kind: 'json' } : inner}
        onChange={(changed) => change(index, changed)}
      />
    </div>
  );
}

function Add({ what, onClick }: { what: string; onClick: () => void }) {
  return (
    <button type="button" class="button add small" onClick={onClick}>
      <Icon name="plus" /> Add {what}
    </button>
  );
}
