import type { JsonSchema } from '@x/core';
import type { InputOrigin } from '../api/wire';
import type { Shape } from './shape-of';

/** What all the fields of one form share. */
interface FormFacts {
  root: JsonSchema;
  /** What the last call was refused for, by JSON Pointer. */
  issues: ReadonlyMap<string, string>;
  origins: readonly InputOrigin[];
}

export interface FieldProps {
  form: FormFacts;
  name: string;
  pointer: string;
  schema: JsonSchema;
  required?: boolean;
  /** Undefined is a field that is left out. */
  value: unknown;
  onChange: (value: unknown) => void;
  /** Present for an item of a list. */
  onRemove?: () => void;
}

/** What the part that is typed into takes. */
export interface ControlProps {
  shape: Shape;
  value: unknown;
  onChange: (value: unknown) => void;
  attributes: {
    id: string;
    'aria-describedby'?: string;
    'aria-invalid'?: boolean;
    'aria-required'?: boolean;
  };
}
