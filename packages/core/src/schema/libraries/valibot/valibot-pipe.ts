import type { JsonSchema } from '../../json-schema';
import { intersectionOf, pipeOf } from '../../json/intersection-of';
import { isOpen } from '../../json/keywords';
import { DATE } from '../../json/shapes';
import { withMetadata } from '../metadata';
import { castsToBoolean, truthyIf } from '../truthiness';
import type { Walk } from '../walk';
import { valibotConstraint } from './valibot-constraint';
import type { ValibotItem } from './valibot-item';

/** Transformations that leave a well-formed value as it is. */
const CLEANING =
  /^(trim.*|to_(lower|upper)_case|to_(min|max)_value|normalize|brand|flavor|readonly|sort_items)$/;

const CONVERSIONS: Record<string, JsonSchema> = {
  to_number: { type: 'number' },
  to_string: { type: 'string' },
  to_boolean: { type: 'boolean' },
  parse_boolean: { type: 'boolean' },
  stringify_json: { type: 'string' },
  to_date: DATE,
};

/** The input is what the steps before the first conversion demand; the output, those after the last. */
export function describePipe(pipe: readonly ValibotItem[], walk: Walk<ValibotItem>): JsonSchema {
  const steps = flatten(pipe);
  let schema: JsonSchema = {};
  for (const step of steps) {
    if (step.kind === 'schema') {
      const next = walk.visit(step);
      schema = pipeOf(schema, next, schema.type !== 'object' && schema.type !== 'array');
    } else if (step.kind === 'validation') {
      schema = intersectionOf([schema, valibotConstraint(step, schema)]);
    } else if (step.kind === 'transformation' && !CLEANING.test(step.type)) {
      const cast = truthyIf(step.type === 'to_boolean' || castsToBoolean(step.operation), walk.side);
      const isLast = walk.side === 'input' && !isOpen(schema);
      schema = { ...(isLast ? schema : CONVERSIONS[step.type]), ...cast };
      if (isLast) break;
    }
  }
  return steps
    .filter(({ kind }) => kind === 'metadata')
    .reduce(
      (described, { metadata, title, description, examples }) =>
        withMetadata(described, metadata ?? { title, description, examples }),
      schema,
    );
}

function flatten(pipe: readonly ValibotItem[]): ValibotItem[] {
  return pipe.flatMap((step) => (step.pipe ? flatten(step.pipe) : [step]));
}
