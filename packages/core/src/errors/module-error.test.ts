import { ModuleError } from '..';
import { ERROR_CODES } from './error-codes';
import { invalidInputs } from './invalid-inputs';

describe('ModuleError', () => {
  const errors = Object.keys(ERROR_CODES).map((code) => new ModuleError(code, 'Failed'));

  it('has guidance of its own for every code', () => {
    for (const { aiGuidance } of errors) expect(aiGuidance).toMatch(/^[A-Z].{20,}\.$/);
    expect(new Set(errors.map(({ aiGuidance }) => aiGuidance)).size).toBe(errors.length);
  });

  it('is retryable only where the same call may succeed', () => {
    expect(errors.filter(({ retryable }) => retryable).map(({ code }) => code)).toEqual([
      'MODULE_TIMEOUT',
      'EXECUTION_CANCELLED',
      'APPROVAL_TIMEOUT',
      'RATE_LIMITED',
      'SERVER_BUSY',
      'STORE_UNAVAILABLE',
      'ELICITATION_TIMEOUT',
      'GENERAL_INTERNAL_ERROR',
    ]);
  });

  it.each(['OUT_OF_STOCK', 'constructor'])('gives general guidance for the code %s', (code) => {
    expect(new ModuleError(code, 'Failed').toJSON()).toStrictEqual({
      code,
      message: 'Failed',
      retryable: false,
      ai_guidance: ERROR_CODES.MODULE_EXECUTE_ERROR.aiGuidance,
    });
  });

  it('goes on the wire in snake_case, without its cause or stack', () => {
    const error = new ModuleError('MODULE_TIMEOUT', 'Too slow', {
      details: { waited: 2 },
      retryable: false,
      aiGuidance: 'Ask for less.',
      traceId: 'abc',
      cause: new Error('secret'),
    });
    expect(JSON.parse(JSON.stringify(error))).toEqual({
      code: 'MODULE_TIMEOUT',
      message: 'Too slow',
      details: { waited: 2 },
      retryable: false,
      ai_guidance: 'Ask for less.',
      trace_id: 'abc',
    });
  });

  it('is recognised across copies of the package, while a subclass stays narrower', () => {
    let Copy;
    jest.isolateModules(() => (Copy = require('./module-error').ModuleError));
    class OutOfStock extends ModuleError {}
    expect(Copy).not.toBe(ModuleError);
    expect(new Copy('A', 'a') instanceof ModuleError).toBe(true);
    expect(new OutOfStock('A', 'a') instanceof OutOfStock).toBe(true);
    expect(new ModuleError('A', 'a') instanceof OutOfStock).toBe(false);
    expect(new Error('a') instanceof ModuleError).toBe(false);
  });
});

describe('invalidInputs', () => {
  const issueAt = (path) => ({ path, keyword: 'type', message: 'is wrong' });

  it('names inputs as the caller wrote them', () => {
    expect(invalidInputs(['', '/items/0/id', '/a~1b/~01'].map(issueAt)).message).toBe(
      'Invalid arguments: is wrong; items.0.id: is wrong; a/b.~1: is wrong',
    );
  });

  it('stays short however much is wrong', () => {
    const error = invalidInputs(Array.from({ length: 1000 }, (_, index) => issueAt(`/${index}`)));
    expect(error.message).toMatch(/; 4: is wrong; and 995 more$/);
    expect(error.details.errors).toHaveLength(50);
  });
});
