import { Icon } from '../ui/icon';
import type { FieldProps } from './field-props';
import type { Shape } from './shape-of';
import { typeName } from './shape-words';

const SOURCES: Record<string, string> = {
  override: 'a marker or binding',
  validator: 'its validator',
  openapi: 'OpenAPI',
  types: 'its types',
  handler: 'the handler',
  path: 'the route',
};

/** A field's name and type, where it goes in the request, and where that was learnt. */
export function FieldHeading({ id, shape, field }: { id: string; shape: Shape; field: FieldProps }) {
  const { form, name, pointer, required, value, onChange, onRemove } = field;
  const isTopLevel = pointer.lastIndexOf('/') === 0;
  const origin = isTopLevel ? form.origins.find(({ key }) => key === name) : undefined;
  const canLeaveOut = shape.kind === 'object' && !required && value !== undefined;
  const remove = onRemove ?? (canLeaveOut ? () => onChange(undefined) : undefined);
  return (
    <div class="field-heading">
      <label id={`${id}-name`} for={id}>
        {name}
      </label>
      <span class="type">{typeName(shape, form.root)}</span>
      {required && <span class="required">required</span>}
      <span class="field-end">
        {origin && (
          <span class="origin">
            <b>{origin.name === null ? `whole ${origin.in}` : origin.in}</b>
            {origin.name !== null && origin.name !== name && ` as ${origin.name},`} from{' '}
            {SOURCES[origin.source] ?? origin.source}
          </span>
        )}
        {shape.nullable && (
          <button
            type="button"
            class="null"
            aria-label={`Send null as ${name}`}
            aria-pressed={value === null}
            onClick={() => onChange(value === null ? undefined : null)}
          >
            null
          </button>
        )}
        {remove && (
          <button
            type="button"
            class="button quiet square small"
            aria-label={`Remove ${name}`}
            onClick={remove}
          >
            <Icon name="close" />
          </button>
        )}
      </span>
    </div>
  );
}
