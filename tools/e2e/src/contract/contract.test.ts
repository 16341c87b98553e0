import { routeOf } from '@x/scanner';
import { callers } from './cases/callers';
import { contexts } from './cases/contexts';
import { generatedInputs } from './cases/generated-inputs';
import { markers } from './cases/markers';
import { mounting } from './cases/mounting';
import { placedArguments } from './cases/placed-arguments';
import { sameAsHttp } from './cases/same-as-http';
import { stopping } from './cases/stopping';
import type { Apps } from './contract-case';
import { HAND_WRITTEN, RunningApp } from './running-app';
import { TARGETS } from './targets';

// To add a case, write a file in cases/ and list it here. Its routes join the app that each target builds.
const CASES = [sameAsHttp, placedArguments, generatedInputs, markers, contexts, callers, stopping, mounting];

const ROUTES = CASES.flatMap(({ routes }) => routes);
const TOOLS = ROUTES.filter(({ id }) => id !== null);

describe.each(TARGETS)('$name', (target) => {
  const apps = {} as Apps;

  beforeAll(async () => {
    for (const placement of ['first', 'last', 'never'] as const) {
      apps[placement] = await RunningApp.start(target, ROUTES, placement);
    }
  });

  afterAll(() => Promise.all(Object.values(apps).map((app) => app.stop())));

  test.each(['first', 'last', 'never'])(
    'scan finds each route and no other (mounted %s)',
    async (placement) => {
      const modules = await apps[placement].scan({ onWarning() {} });
      const found = modules.map((module) => `${module.id} ${routeOf(module).method} ${routeOf(module).path}`);
      expect(found.sort()).toEqual(TOOLS.map(({ id, route }) => `${id} ${route}`).sort());
    },
  );

  test.each(['first', 'last'])('a client lists them all (mounted %s)', async (placement) => {
    const { tools } = await (await apps[placement].connect()).listTools();
    const names = [...TOOLS, HAND_WRITTEN].map(({ id }) => id.replaceAll('.', '-'));
    expect(tools.map(({ name }) => name).sort()).toEqual(names.sort());
    // These routes take any body, and rightly say so.
    const warnings = apps[placement].warnings.filter(({ message }) => !message.includes('are not known'));
    expect(warnings).toEqual([]);
  });

  describe.each(CASES)('$name', ({ tests }) => tests(apps));
});
