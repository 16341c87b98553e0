import { parseRegExpLiteral, visitRegExpAST, type AST } from '@eslint-community/regexpp';
import type { PathPart } from '@x/scanner';
import { joinText } from './join-text';

/** One way through a regular expression, as a template and as the expression for that way alone. */
export interface Reading {
  template: PathPart[];
  regexp: RegExp;
}

interface Way {
  parts: PathPart[];
  source: string;
}

type NameOf = (group: AST.CapturingGroup) => string;

const MAX_WAYS = 64;

/** What Express writes around every path: anchors, and "a slash or the end comes next". */
const BOUNDARY = /^(\^|\$|\(\?=\\?\/\|\$\)|\(\?:\\?\/(\$|\(\?=\$\))\)\?)$/;

/** What Express writes for a parameter that has no pattern of its own. */
const ANY_TEXT = /^(\.[*+]\??$|\[\^\][*+]$|\[\^\\?\/[^\]]*\][*+]\??(\|.*)?$|\(\?:\(\?!)/;

/**
 * Turns a regular expression of text, groups and choices into templates, one for each choice. A capturing
 * group becomes a parameter. It gives nothing where a part could not be filled in, as in `/ab+c`.
 */
export function readRegExp(
  regexp: RegExp,
  keys: readonly { name: string | number }[],
): Reading[] | undefined {
  const { pattern } = parseRegExpLiteral(String(regexp));
  const groups = groupsOf(pattern);
  const unnamed = groups.filter(({ name }) => !name);
  const nameOf: NameOf = (group) =>
    group.name ?? String(keys[groups.indexOf(group)]?.name ?? unnamed.indexOf(group));

  const readings = waysThrough(pattern, nameOf)?.map(({ parts, source }) => ({
    template: joinText(parts),
    regexp: new RegExp(source, regexp.flags),
  }));
  // Without its leading slash, an expression speaks of some piece of a path only.
  return readings?.every(({ template }) => startsAtSlash(template)) ? readings : undefined;
}

/** The branches of `a|b`, each with the number of capturing groups before it. */
export function splitRegExp(regexp: RegExp): { regexp: RegExp; firstGroup: number }[] {
  const { pattern } = parseRegExpLiteral(String(regexp));
  const groups = groupsOf(pattern);
  return pattern.alternatives.map(({ raw, start }) => ({
    regexp: new RegExp(raw, regexp.flags),
    firstGroup: groups.filter((group) => group.start < start).length,
  }));
}

function groupsOf(pattern: AST.Pattern): AST.CapturingGroup[] {
  const groups: AST.CapturingGroup[] = [];
  visitRegExpAST(pattern, { onCapturingGroupEnter: (group) => groups.push(group) });
  return groups;
}

function waysThrough(
  { alternatives }: { alternatives: AST.Alternative[] },
  nameOf: NameOf,
): Way[] | undefined {
  const all: Way[] = [];
  for (const { elements } of alternatives) {
    let ways: Way[] = [{ parts: [], source: '' }];
    for (const element of elements) {
      const onward = waysOf(element, nameOf);
      if (!onward || ways.length * onward.length > MAX_WAYS) return undefined;
      ways = ways.flatMap((way) =>
        onward.map(({ parts, source }) => ({ parts: [...way.parts, ...parts], source: way.source + source })),
      );
    }
    all.push(...ways);
  }
  return all;
}

function waysOf(element: AST.Element, nameOf: NameOf): Way[] | undefined {
  const only = (...parts: PathPart[]): Way[] => [{ parts, source: element.raw }];
  if (BOUNDARY.test(element.raw)) return only();
  if (element.type === 'Character') return only({ type: 'text', value: String.fromCodePoint(element.value) });
  if (element.type === 'CapturingGroup' && !holdsSlash(element)) return only(parameterOf(element, nameOf));
  if (element.type === 'Group' || element.type === 'CapturingGroup') return waysThrough(element, nameOf);
  if (element.type !== 'Quantifier' || element.min !== 0 || element.max !== 1) return undefined;

  if (/^\\?\/$/.test(element.element.raw) && endsPath(element)) return only();
  const inner = waysOf(element.element, nameOf);
  if (inner?.length !== 1) return inner && [...inner, { parts: [], source: '' }];
  return only({ type: 'optional', parts: joinText(inner[0]?.parts ?? []) });
}

function endsPath(element: AST.Quantifier): boolean {
  return element.parent.elements.every(({ start, raw }) => start <= element.start || BOUNDARY.test(raw));
}

/** A group such as `(\/edit)` is a piece of the path, and no value for a caller to give. */
function holdsSlash({ alternatives }: AST.CapturingGroup): boolean {
  return alternatives.some(({ elements }) => elements.some(({ raw }) => /^\\?\/$/.test(raw)));
}

function parameterOf(group: AST.CapturingGroup, nameOf: NameOf): PathPart {
  const source = group.alternatives.map(({ raw }) => raw).join('|');
  const fits = (text: string): boolean => new RegExp(`^(?:${source})$`).test(text);
  const parameter: PathPart = {
    type: fits('a/b') || fits('/a') ? 'wildcard' : 'param',
    name: nameOf(group),
    ...(!ANY_TEXT.test(source) && { pattern: source }),
  };
  return fits('') ? { type: 'optional', parts: [parameter] } : parameter;
}

function startsAtSlash([first, ...rest]: readonly PathPart[]): boolean {
  if (first?.type === 'optional') return startsAtSlash(first.parts) && startsAtSlash(rest);
  return !first || (first.type === 'text' && first.value.startsWith('/'));
}
