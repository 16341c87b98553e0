import { DATE, NUMBER, objectWith, STRING, testFields } from '../../testing/field-cases';
import { YUP } from '../../testing/libraries';

describe.each(Object.entries(YUP))('%s', (_name, yup) => {
  // prettier-ignore
  testFields(yup.object, [
    [() => yup.string().email().max(9).required().meta({ description: 'Login' }), 'required', { ...STRING, format: 'email', minLength: 1, maxLength: 9, description: 'Login' }],
    [() => yup.string().matches(/^a$/, { excludeEmptyString: true }), 'optional', { ...STRING, pattern: '^$|^a$' }],
    [() => yup.string().oneOf([yup.ref('password')]).defined(), 'required', STRING],
    [() => yup.mixed().oneOf(['a', 'b']).nullable(), 'optional', { type: ['string', 'null'], enum: ['a', 'b', null] }],
    [() => yup.number().integer().positive().required().default(1), 'optional', { type: 'integer', exclusiveMinimum: 0, default: 1 }],
    [() => yup.number().required().when('a', (_values, schema) => schema.notRequired()), 'optional', { type: ['number', 'null'] }],
    [() => yup.date().min(new Date(0)).default(() => new Date()), 'optional', DATE],
    [() => yup.array(yup.number()).min(1).required(), 'required', { type: 'array', items: NUMBER, minItems: 1 }],
    [() => yup.object({ a: yup.number().required() }), 'required', objectWith({ a: NUMBER }, { required: ['a'] })],
    [() => yup.object({ a: yup.number().required() }).default(undefined), 'optional', objectWith({ a: NUMBER }, { required: ['a'] })],
    [() => yup.lazy((value) => (value ? yup.string() : yup.number())), 'optional', {}],
  ]);
});
