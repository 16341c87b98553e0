const METHOD = 'GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|ALL';
const REQUEST_LINE = new RegExp(
  `^(?:(?:route|endpoint):? *)?[[{(]?(?:${METHOD})[\\]})]?(?: *(?:[-:]|=>|->)? *['"\`]?(?:https?:/|localhost:\\d+|api|v\\d+)?/\\S*|$) *(?:[-–—:]|=>|->)? *`,
  'i',
);
const BARE_PATH = /^\/\S*$/;
const RULE = /([-=*#/~_─━═+])\1{2,}/;
const CODE =
  /^[\w$.]+\(.*[,({)];?$|^\.\w+\(|^@\w+\(|^(const|let|var) [\w{[].*=|^(import|export) .*['"{(]|^[})\]]+[;,)]*$|\);$|=> *\{|\) *\{$/;
const LEGAL =
  /\bcopyright (\(c\)|©|\d{4})|©|SPDX-License|all rights reserved|\blicensed under\b|\bMIT Licensed?\b/i;
const REMINDER = /^(TODO|FIXME|XXX|HACK)\b|^([Tt]odo|[Ff]ixme) *[:(]/;
const HEADING =
  /^([\w/&-]+ ){0,3}(routes|endpoints|handlers|controllers|methods)[.:]?$|^([\w-]+ )?(router|controller)$|^(public|private|protected)( route)?$/i;
/** Words that say who may call a route, and those that join them. */
const ACCESS_WORD =
  /^(auth(enticat(ion|ed)|ori[sz](ation|ed))?|admin(istrator)?s?|protected|private|public|restricted|secured?|required?s?|needs?|needed|must|only)$/;
const JOINING_WORD =
  /^(no|not|an?|the|this|is|are|be|by|for|to|with|and|valid|users?|owners?|role|route|endpoint|access|login|logged|signed|in|jwt|bearer|token|permissions?)$/;
const STARTS_WITH_VERB =
  /^(get|list|show|return|fetch|find|read|retrieve|search|create|add|upload|send|update|edit|delete|remove|cancel)s? /i;
const LIST_ITEM = /^([-*•]|\d+\.) /;

/** The sentences in a comment's lines, or nothing if it is a licence, a banner, code, or only the method and path. */
export function proseOf(written: readonly string[], isDoc: boolean): string | undefined {
  const lines = written.map((line) => line.trim());
  if (lines.some((line) => LEGAL.test(line))) return undefined;
  if (!isDoc && lines.some((line) => CODE.test(line))) return undefined;
  if (isBanner(lines)) return undefined;

  const reminder = lines.findIndex((line) => REMINDER.test(line));
  const kept = lines
    .slice(0, reminder < 0 ? undefined : reminder)
    .map((line) => line.replace(REQUEST_LINE, ''))
    .filter((line) => !BARE_PATH.test(line) && !isRule(line));
  const text = paragraphsOf(kept).replace(/\{@link(?:code|plain)? +([^}|\s]+)[|\s]*([^}]*)\}/g, linkText);
  // A remark of a word or two, such as `// Status code`, says less than the route itself.
  const isLabel = !isDoc && /^[\x21-\x7e]+( \S+)?$/.test(text);
  const isHeading = (isLabel || HEADING.test(text)) && !STARTS_WITH_VERB.test(text);
  if (!/\p{L}/u.test(text) || isHeading || isAboutAccess(text)) return undefined;
  return /^[a-z]+\b(?![._(])/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}

/** A remark such as `Authentication required` does not say what the route does. */
function isAboutAccess(text: string): boolean {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const telling = words.filter((word) => !JOINING_WORD.test(word));
  // `Login for admins` does.
  const isAction = /^log ?in (?!(is )?(required|needed))/i.test(text);
  return !isAction && telling.length > 0 && telling.every((word) => ACCESS_WORD.test(word));
}

function isRule(line: string): boolean {
  return RULE.test(line) && !/[\p{L}\d]/u.test(line);
}

/** A title with a rule beside, above or below it. */
function isBanner(lines: readonly string[]): boolean {
  const filled = lines.filter(Boolean);
  const titles = filled.filter((line) => !isRule(line));
  return titles.length === 1 && filled.some((line) => line.search(RULE) === 0);
}

/** Joins wrapped lines, and keeps paragraphs and lists. */
function paragraphsOf(lines: readonly string[]): string {
  return lines
    .map((line, index) => {
      const before = lines[index - 1];
      if (!line) return '\n';
      const startsAnew = LIST_ITEM.test(line) || (/^\p{Lu}/u.test(line) && (before?.length ?? 0) < 60);
      return (!before || startsAnew ? '\n' : ' ') + line;
    })
    .join('')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

function linkText(_link: string, target: string, label: string): string {
  return label || target;
}
