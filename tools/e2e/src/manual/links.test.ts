import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from '../cli/testing/start-command';
import { DOCS, pageAt, PAGES } from './testing/pages';

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#');
  const path = file ? posix.join(posix.dirname(page.path), file) : page.path;
  return anchor ? pageAt(path)?.anchors.includes(anchor) : existsSync(join(ROOT, path));
}

test.each(PAGES)('the links of $path lead to files and headings', (page) => {
  const relative = page.links.filter((link) => !URL.canParse(link));
  expect(relative.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
});

test("the README's table lists every page", () => {
  const { text } = pageAt('README.md');
  const table = text.slice(text.indexOf('## Manual'));
  expect(DOCS.filter((path) => !table.includes(`(${path})`))).toEqual([]);
});
