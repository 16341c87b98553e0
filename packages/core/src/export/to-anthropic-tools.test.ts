import { executorOf, moduleOf } from '../testing/fixtures';
import { toAnthropicTools } from './to-anthropic-tools';

const taking = (key) => ({ type: 'object', properties: { [key]: { type: 'string' } } });

test('a tool that would fail the whole request is left out, with a warning', () => {
  const executor = executorOf([
    moduleOf('app.good', { inputSchema: taking('page-size'), annotations: { readonly: true } }),
    moduleOf('app.odd', { inputSchema: taking('$top') }),
  ]);
  expect(toAnthropicTools(executor, { embedAnnotations: true })).toEqual([
    {
      name: 'app-good',
      description: 'A module\n\n[Annotations: readonly=true]',
      input_schema: taking('page-size'),
    },
  ]);
  expect(executor.logger.warn.mock.calls).toEqual([
    [{}, expect.stringMatching(/^app-odd is left out.*"\$top"/)],
  ]);
});
