import { FORMAT } from '../../binding';
import { INPUT_SOURCES } from '../../route-facts';
import { STORED_ANNOTATIONS } from '../stored-annotations';
import {
  anything,
  count,
  isRecord,
  keys,
  listOf,
  mapping,
  nearKey,
  oneOf,
  shape,
  text,
  toggle,
} from './shape';
import type { Shape } from './shape';

const texts = listOf(text);
const part = oneOf(['body', 'query']);
const examples = listOf(
  keys(
    { title: text, inputs: mapping },
    { required: ['title', 'inputs'], nullable: ['output'], others: anything },
  ),
);

const inputSchema: Shape = (value, path, fault) => {
  const member = shape('a schema', (each) => isRecord(each) || typeof each === 'boolean');
  keys({ properties: keys({}, { others: member }), required: texts }, { others: anything })(
    value,
    path,
    fault,
  );
  return value;
};

const ANNOTATIONS = Object.entries(STORED_ANNOTATIONS).flatMap(([name, [stored, usual]]) => {
  const check = usual === null ? texts : usual === 0 ? count : usual === 'cursor' ? text : toggle;
  return [stored, name].map((key) => [key, check] as const);
});

/** Any other key is kept, but a slip such as `require_approval` must not pass for one. */
const extraAnnotation: Shape = (value, path, fault) => {
  const key = String(path.at(-1));
  const near = nearKey(key, Object.keys(Object.fromEntries(ANNOTATIONS)));
  if (near) throw fault(path, `${key} is no annotation. Did you mean ${near}? Your own keys go under extra.`);
  return value;
};

const WORDING = { alias: text, description: text, guidance: text };
const surface = keys(WORDING, { others: anything });

const input = keys(
  {
    in: oneOf(['path', 'query', 'body', 'header']),
    name: shape('text or null', (value) => value === null || typeof value === 'string'),
    source: oneOf(INPUT_SOURCES),
    file: toggle,
  },
  { required: ['in'], nullable: ['name'] },
);

const storedRoute: Shape = (value, path, fault) => {
  if (isRecord(value) && Number(value.format) > FORMAT) {
    const message = `This is format ${String(value.format)}, and this release reads up to ${FORMAT}. Update x-scan.`;
    throw fault([...path, 'format'], message);
  }
  return keys({
    format: count,
    hidden: toggle,
    select: keys({ version: text, headers: keys({}, { others: text }) }),
    id_prefix: text,
    inputs: keys({}, { others: input }),
    extras: part,
    open: listOf(part),
    body_type: text,
    always_body: toggle,
    enforce_output: toggle,
    timeout_ms: count,
    examples,
    scanned: text,
  })(value, path, fault);
};

const binding = keys(
  {
    module_id: text,
    target: text,
    description: text,
    documentation: text,
    tags: texts,
    version: text,
    annotations: keys({ ...Object.fromEntries(ANNOTATIONS), extra: mapping }, { others: extraAnnotation }),
    display: keys({ ...WORDING, documentation: text, tags: texts, mcp: surface, cli: surface, a2a: surface }),
    examples,
    input_schema: inputSchema,
    output_schema: mapping,
    schema_ref: text,
    auto_schema: oneOf([true, false, 'true', 'permissive', 'strict']),
    metadata: keys({ x_scan: storedRoute }, { others: anything }),
    // apcore's toolkit writes these two, which mean nothing here.
    suggested_alias: anything,
    warnings: anything,
  },
  { required: ['module_id', 'target'] },
);

// Without quotes, 1.0 is the number 1.
const specVersion = shape('"1.0", the version that this release reads', (value) =>
  /^1(\.\d+)*$/.test(String(value)),
);

export const bindingsShape = keys(
  { spec_version: specVersion, bindings: listOf(binding) },
  { required: ['bindings'] },
);

/** The file that a `schema_ref` names. */
export const schemasShape = keys(
  { input_schema: inputSchema, output_schema: mapping },
  { required: ['input_schema'], others: anything },
);
