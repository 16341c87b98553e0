import { join } from 'node:path';
import ts from 'typescript';
import { z } from 'zod';
import { defineModule } from '..';
import { executorOf, moduleOf } from '../testing/fixtures';

describe('defineModule', () => {
  it('fills in what a definition leaves out', () => {
    const module = moduleOf('ping', { annotations: { readonly: true, openWorld: undefined } });
    expect(module).toMatchObject({
      inputSchema: { type: 'object', properties: {} },
      outputSchema: undefined,
      annotations: {
        readonly: true,
        destructive: false,
        openWorld: true,
        background: false,
        discoverable: true,
        streaming: false,
      },
      tags: [],
      version: '1.0.0',
      judgesOwnInputs: false,
    });
    expect(Object.isFrozen(module)).toBe(true);
  });

  it('publishes what the input schema accepts and what the output schema gives', () => {
    const schema = z.object({ page: z.number().default(1) });
    const module = moduleOf('list', { inputSchema: schema, outputSchema: schema });
    expect(module.inputSchema.properties).toEqual({ page: { type: 'number', default: 1 } });
    expect(module.inputSchema.required ?? []).toEqual([]);
    expect(module.outputSchema.required).toEqual(['page']);
  });

  it('publishes plain JSON Schema as it was written', () => {
    const inputSchema = { type: 'object', properties: { a: { type: 'string', 'x-sensitive': true } } };
    expect(moduleOf('plain', { inputSchema }).inputSchema).toEqual(inputSchema);
  });

  it('publishes a union as one object, and still validates the union', async () => {
    const inputSchema = z.union([z.object({ email: z.string() }), z.object({ phone: z.string() })]);
    const module = moduleOf('notify', { inputSchema });
    expect(module.inputSchema).toEqual({
      type: 'object',
      properties: { email: { type: 'string' }, phone: { type: 'string' } },
    });
    expect(await module.validateInputs({})).toHaveProperty('issues');
  });

  it('marks an async generator as streaming', () => {
    const module = moduleOf('count', {
      async *execute() {
        yield 1;
      },
    });
    expect(module.annotations.streaming).toBe(true);
  });

  it('keeps the `this` of a class instance', async () => {
    class Greeter {
      id = 'greet';
      description = 'Greet';
      #word = 'hello';
      execute() {
        return this.#word;
      }
    }
    expect(await executorOf([defineModule(new Greeter())]).call('greet')).toBe('hello');
  });

  it.each([
    '',
    'Math.add',
    'math-add',
    'math..add',
    'math.',
    '1st',
    'a.1',
    'a\n',
    'a'.repeat(193),
    undefined,
  ])('refuses the ID %j', (id) => {
    expect(() => moduleOf(id)).toThrow(expect.objectContaining({ code: 'INVALID_MODULE_ID' }));
  });

  it.each([
    [{ description: ' ' }, 'needs a description'],
    [{ execute: undefined }, 'needs an execute function'],
    [{ timeoutMs: -1 }, 'needs a timeoutMs of 0 or more'],
    [{ timeoutMs: NaN }, 'needs a timeoutMs of 0 or more'],
    [{ tags: 'billing' }, 'needs its tags as a list'],
    [{ inputSchema: z.string() }, 'must be the schema of an object'],
    [{ outputSchema: 'string' }, 'has an output schema that cannot be used'],
    [
      { inputSchema: { type: 'object', properties: { a: { $ref: '#/$defs/A' } } } },
      '#/$defs/A leads nowhere',
    ],
  ])('names the module and the fault (%#)', (definition, fault) => {
    const define = () => moduleOf('math.add', definition);
    expect(define).toThrow(expect.objectContaining({ code: 'MODULE_LOAD_ERROR' }));
    expect(define).toThrow('math.add');
    expect(define).toThrow(fault);
  });

  it('types the inputs from the schema', () => {
    const file = join(__dirname, 'testing', 'typed-inputs.ts');
    const program = ts.createProgram([file], {
      strict: true,
      module: ts.ModuleKind.Node20,
      lib: ['lib.es2023.d.ts'],
      types: [],
    });
    const source = program.getSourceFile(file);
    const faults = program
      .getSemanticDiagnostics(source)
      .map(
        ({ start, messageText }) =>
          `line ${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      );
    expect(faults).toEqual([]);
  });
});
