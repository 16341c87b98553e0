import { build, BUILDERS } from './testing/builders';
import { judgeBy } from './testing/judge';
import { samplePlans } from './testing/plans';
import { toJsonSchema } from './to-json-schema';

const CASES = samplePlans(60, 20);

test.each(Object.entries(BUILDERS))('what %s accepts, the published schema accepts', (_name, builder) => {
  const verdicts = CASES.flatMap(({ plan, values }) => {
    const schema = build(builder, plan);
    const published = toJsonSchema(schema);
    const judge = judgeBy(published);
    return values.map((value) => ({
      published,
      value,
      byApp: builder.accepts(schema, value),
      byUs: judge(value),
    }));
  });
  const accepted = verdicts.filter(({ byApp }) => byApp);
  const refused = verdicts.filter(({ byApp }) => !byApp);

  expect(accepted.find(({ byUs }) => !byUs)).toBeUndefined();
  // Neither a run without good values nor a schema that is simply open would pass.
  expect(Math.min(accepted.length, refused.length)).toBeGreaterThan(verdicts.length / 4);
  expect(refused.filter(({ byUs }) => !byUs).length).toBeGreaterThan(refused.length * 0.9);
});
