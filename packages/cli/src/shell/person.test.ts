import { Person } from './person';

const typing = (...lines) => new Person(async () => lines.shift());
const form = {
  message: 'Who?',
  schema: {
    type: 'object',
    properties: {
      age: { type: 'integer' },
      vip: { type: 'boolean' },
      plan: { enum: ['a', 'b'], default: 'a' },
      note: { type: 'string' },
    },
    required: ['age'],
  },
};

test.each([
  ['y', true],
  [' YES ', true],
  ['', false],
  ['yep', false],
  [null, false],
])('%j as an approval is %s', async (line, isApproved) => {
  expect(await typing(line).approve({ message: 'Allow?' })).toBe(isApproved);
});

test('a form is asked field by field, until each answer fits', async () => {
  expect(await typing('', 'old', '40', 'y', '', '').elicit(form)).toEqual({
    action: 'accept',
    content: { age: 40, vip: true, plan: 'a' },
  });
  expect(await typing('40', null).elicit(form)).toEqual({ action: 'cancel' });
});

test("--yes answers no question of a module's own", async () => {
  const absent = Object.assign(typing(), { approvesAll: true });
  expect(await absent.approve({ message: 'Allow?' })).toBe(true);
  await expect(absent.elicit({ message: 'Sure?' })).rejects.toMatchObject({
    code: 'ELICITATION_UNAVAILABLE',
  });
});
