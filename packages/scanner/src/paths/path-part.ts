/** A piece of a route's path. */
export type PathPart = TextPart | ParameterPart | OptionalPart;

interface TextPart {
  type: 'text';
  value: string;
}

export interface ParameterPart {
  /** A `param` stays within one segment. A `wildcard` may span several. */
  type: 'param' | 'wildcard';
  name: string;
  /** The source of a regular expression that the whole value must match. */
  pattern?: string;
}

interface OptionalPart {
  type: 'optional';
  parts: PathPart[];
}

export interface PathParameter {
  part: ParameterPart;
  optional: boolean;
}

export function parametersOf(template: readonly PathPart[], optional = false): PathParameter[] {
  return template.flatMap((part) => {
    if (part.type === 'text') return [];
    return part.type === 'optional' ? parametersOf(part.parts, true) : [{ part, optional }];
  });
}

/** One stretch between slashes: plain text, or something with a parameter in it. */
export interface Segment {
  kind: 'text' | 'param' | 'wildcard';
  /** The text before any parameter. */
  text: string;
  optional: boolean;
}

export function segmentsOf(template: readonly PathPart[]): Segment[] {
  const segments: Segment[] = [];
  let open: Segment | undefined;
  const add = (kind: Segment['kind'], text: string, optional: boolean): void => {
    if (!open) segments.push((open = { kind, text, optional }));
    else if (open.kind === 'text' && !optional) Object.assign(open, { kind, text: open.text + text });
    else if (kind === 'wildcard') open.kind = kind;
  };
  const walk = (parts: readonly PathPart[], optional: boolean): void => {
    for (const part of parts) {
      if (part.type === 'optional') walk(part.parts, true);
      else if (part.type !== 'text') add(part.type, '', optional);
      else {
        part.value.split('/').forEach((text, index) => {
          if (index > 0) open = undefined;
          if (text) add('text', text, optional);
        });
      }
    }
  };
  walk(template, false);
  return segments;
}
