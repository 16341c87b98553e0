import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { ROOT } from '../../cli/testing/start-command';

const markdown = new MarkdownIt();
const pathsIn = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);

export const DOCS = pathsIn('docs').filter((path) => path.endsWith('.md'));
export const PAGES = ['README.md', ...DOCS, ...pathsIn('packages').map((path) => `${path}/README.md`)].map(
  readPage,
);

export const pageAt = (path) => PAGES.find((page) => page.path === path);

export const blocksIn = (language, pages = PAGES) =>
  pages.flatMap(({ blocks }) => blocks).filter((block) => block.language === language);

function readPage(path) {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const tokens = markdown.parse(text, {});
  const inline = tokens.flatMap(({ children }) => children ?? []);
  const headings = tokens.filter((_, index) => tokens[index - 1]?.type === 'heading_open');
  return {
    path,
    text,
    anchors: headings.map(anchorOf),
    links: inline.flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []),
    blocks: tokens
      .filter(({ type }) => type === 'fence')
      .map(({ info, content, map: [fence] }) => ({
        page: path,
        line: fence + 2,
        place: `${path}:${fence + 2}`,
        language: info,
        code: content,
      })),
  };
}

/** The anchor that GitHub gives a heading. */
function anchorOf({ children }) {
  const title = children.map(({ content }) => content).join('');
  return title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}
