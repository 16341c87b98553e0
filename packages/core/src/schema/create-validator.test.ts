import { createValidator } from './create-validator';
import { ZOD } from './testing/libraries';
import { SAMPLES } from './testing/samples';

const plain = { type: 'object', properties: { n: { type: 'number' } } };

test.each([...SAMPLES, ['JSON Schema', plain]])(
  '%s gives the value, or where it is wrong',
  async (_name, schema) => {
    const validate = createValidator(schema);
    expect(await validate({ n: 1 })).toEqual({ value: { n: 1 } });
    expect(await validate({ n: 'x' })).toEqual({
      issues: [{ path: '/n', keyword: expect.any(String), message: expect.stringMatching(/number|input/) }],
    });
  },
);

test.each(Object.entries(ZOD))('%s transforms, and runs an async refinement once', async (_name, z) => {
  const check = jest.fn(async () => true);
  expect(await createValidator(z.string().refine(check).transform(Number))('1')).toEqual({ value: 1 });
  expect(check).toHaveBeenCalledTimes(1);
});

test("JSON Schema's defaults are filled into a copy", async () => {
  const given = Object.freeze({});
  expect(await createValidator({ properties: { n: { default: 1 } } })(given)).toEqual({ value: { n: 1 } });
});
