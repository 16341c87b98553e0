import { setTimeout as sleep } from 'node:timers/promises';
import { defineModule, ModuleError, ModuleResult, Registry } from '@x/core';

const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const WAV = 'UklGRiQAAABXQVZFZm10IBAAAAABAAEAQB8AAEAfAAABAAgAZGF0YQAAAAA=';

const text = { type: 'string' };
const image = { type: 'image', contentType: 'image/png', base64: PNG };
const resource = (uri, text) => ({ type: 'resource', uri, contentType: 'text/plain', text });
const content = (...parts) => new ModuleResult({ content: parts });
const tool = (id, execute, rest) => defineModule({ id, description: `The suite's ${id}`, execute, ...rest });

const form = (title, properties) => ({
  message: `Fill in ${title}`,
  schema: { type: 'object', title, properties },
});
const asks = (id, question, lead = 'Elicitation completed') =>
  tool(id, async (_inputs, { elicit }) => `${lead}: ${JSON.stringify(await elicit(question))}`);

const options = ['option1', 'option2', 'option3'];
const titled = ['value1', 'value2', 'value3'].map((value) => ({ const: value, title: value.toUpperCase() }));

const CONTACT = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  type: 'object',
  $defs: { address: { $anchor: 'addressDef', type: 'object', properties: { street: text, city: text } } },
  properties: { name: text, address: { $ref: '#/$defs/address' }, phone: text, email: text },
  allOf: [{ anyOf: [{ required: ['phone'] }, { required: ['email'] }] }],
  if: { required: ['address'] },
  then: { required: ['phone'] },
  else: { required: ['email'] },
  additionalProperties: false,
};

const results = [
  tool('test_simple_text', () => 'This is a simple text response for testing.'),
  tool('test_image_content', () => content(image)),
  tool('test_audio_content', () => content({ type: 'audio', contentType: 'audio/wav', base64: WAV })),
  tool('test_embedded_resource', () =>
    content(resource('test://embedded-resource', 'This is an embedded resource content.')),
  ),
  tool('test_multiple_content_types', () =>
    content({ type: 'text', text: 'Three parts' }, image, resource('test://mixed', 'The third')),
  ),
  tool('test_error_handling', () => {
    throw new ModuleError('INTENDED', 'This tool intentionally returns an error for testing');
  }),
  tool('test_tool_with_progress', async (_inputs, { reportProgress }) => {
    for (const progress of [0, 50, 100]) {
      reportProgress({ progress, total: 100 });
      await sleep(50);
    }
    return 'Done';
  }),
  tool('json_schema_2020_12_tool', (inputs) => inputs, { inputSchema: CONTACT }),
  tool('test_logging_tool', () => 'Done'),
  tool('test_missing_capability', () => 'Done', { metadata: { clientCapabilities: ['sampling'] } }),
];

const questions = [
  tool(
    'test_elicitation',
    async ({ message }, { elicit }) =>
      `User response: ${JSON.stringify(await elicit({ ...form('user', { username: text, email: text }), message }))}`,
    { inputSchema: { type: 'object', properties: { message: text }, required: ['message'] } },
  ),
  asks(
    'test_elicitation_sep1034_defaults',
    form('defaults', {
      name: { ...text, default: 'John Doe' },
      age: { type: 'integer', default: 30 },
      score: { type: 'number', default: 95.5 },
      status: { ...text, enum: ['active', 'inactive', 'pending'], default: 'active' },
      verified: { type: 'boolean', default: true },
    }),
  ),
  asks(
    'test_elicitation_sep1330_enums',
    form('enums', {
      untitledSingle: { ...text, enum: options },
      titledSingle: { ...text, oneOf: titled },
      legacyEnum: { ...text, enum: ['opt1', 'opt2', 'opt3'], enumNames: ['One', 'Two', 'Three'] },
      untitledMulti: { type: 'array', items: { ...text, enum: options } },
      titledMulti: { type: 'array', items: { anyOf: titled } },
    }),
  ),
  asks('test_streaming_elicitation', { message: 'Go on?' }),
  asks('test_input_required_result_request_state', form('confirm', { ok: { type: 'boolean' } }), 'state-ok'),
  asks('test_input_required_result_tampered_state', form('confirm', { ok: { type: 'boolean' } })),
  tool('test_input_required_result_elicitation', async (_inputs, { elicit }) => {
    const answer = await elicit(form('user_name', { name: text }));
    return `Hello, ${answer.content?.name}!`;
  }),
  tool('test_input_required_result_multi_round', async (_inputs, { elicit }) => [
    await elicit(form('step1', { name: text })),
    await elicit(form('step2', { color: text })),
  ]),
];

/** The tools that the suite calls by name, written as any user's modules are. */
export function fixtureRegistry() {
  const registry = new Registry([...results, ...questions]);
  const addTool = () => void registry.register(tool(`added_${registry.list().length}`, () => 'New'));
  registry.register(tool('test_trigger_tool_change', addTool));
  return registry;
}
