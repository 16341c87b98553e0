import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../cli/testing/start-command';
import { pageAt } from './testing/pages';

const ADAPTERS = ['express-adapter', 'nest-adapter', 'hono-adapter'];
const LIBRARIES = readdirSync(join(ROOT, 'packages')).filter(
  (name) => ![...ADAPTERS, 'cli', 'loader'].includes(name),
);

const reportOf = (name) => readFileSync(join(ROOT, `api/${name}.txt`), 'utf8');
const namesIn = (text, pattern) => [...new Set([...text.matchAll(pattern)].map(([, name]) => name))].sort();
const declaredIn = (report) => namesIn(report, /^export (?:function|class|const) (\w+)/gm);

const index = pageAt('docs/api.md').text;
const sectionOf = (title) => index.split(/^## /m).find((section) => section.startsWith(title)) ?? '';
const listedUnder = (title) => namesIn(sectionOf(title), /^\| \[?`(\w+)`/gm);

test.each(LIBRARIES)('it lists the functions and classes of @x/%s', (name) => {
  expect(listedUnder(`\`@x/${name}\``)).toEqual(declaredIn(reportOf(name)));
});

test("it lists the adapters' own", () => {
  expect(listedUnder('Adapters')).toEqual(declaredIn(ADAPTERS.map(reportOf).join('')));
});

test.each(ADAPTERS)('it marks those that @x/%s exports too', (name) => {
  const passedOn = namesIn(reportOf(name), /^export \{ (\w+) \}/gm);
  const all = declaredIn(LIBRARIES.map(reportOf).join(''));
  expect(namesIn(index, /^\| \[?`(\w+)`.*✓/gm)).toEqual(all.filter((each) => passedOn.includes(each)));
});
