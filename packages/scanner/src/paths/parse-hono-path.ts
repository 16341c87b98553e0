import type { PathPart } from './path-part';

// A slash within a parameter's {pattern} does not end the segment.
const SEGMENT = /\/((?:\{(?:\{[\d,]+\}|[^}])+\}|[^/])*)/g;
const PARAMETER = /^:(?<name>[^{}?]+)(?:\{(?<pattern>.+)\})?(?<optional>\?)?$/;
const PATTERN_ATOM = /\[(?:\\.|[^\]\\])*\]|\\?./g;

/** Parses a path of Hono's. Stars have no names there, so they are numbered. */
export function parseHonoPath(path: string): PathPart[] {
  const segments = Array.from(path.matchAll(SEGMENT), ([, segment = '']) => segment);
  const template: PathPart[] = [];
  let parts = template;
  let stars = 0;

  const addText = (value: string): void => {
    const last = parts.at(-1);
    if (last?.type === 'text') last.value += value;
    else if (value) parts.push({ type: 'text', value });
  };
  /** All that follows an optional part depends on it. The first slash of a path is never optional. */
  const beginOptional = (lead: string): void => {
    const leadsPath = template.length === 0;
    if (leadsPath) addText(lead);
    const optional: PathPart[] = [];
    parts.push({ type: 'optional', parts: optional });
    parts = optional;
    if (!leadsPath) addText(lead);
  };

  segments.forEach((segment, index) => {
    const { name, pattern, optional } = PARAMETER.exec(segment)?.groups ?? {};
    if (name) {
      (optional ? beginOptional : addText)('/');
      const type = pattern && allowsSlash(pattern) ? 'wildcard' : 'param';
      parts.push({ type, name, ...(pattern && { pattern }) });
    } else if (segment.endsWith('*') && index === segments.length - 1) {
      if (segment !== '*') addText(`/${segment.slice(0, -1)}`);
      beginOptional(segment === '*' ? '/' : '');
      parts.push({ type: 'wildcard', name: String(stars++) });
    } else if (segment === '*') {
      addText('/');
      parts.push({ type: 'param', name: String(stars++) });
    } else {
      addText(`/${segment}`);
    }
  });
  return template;
}

function allowsSlash(pattern: string): boolean {
  const atoms = pattern.match(PATTERN_ATOM) ?? [];
  return atoms.some((atom) => /^[[\\./]/.test(atom) && new RegExp(atom).test('/'));
}
