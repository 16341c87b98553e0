import type { InputLocation } from '@x/scanner';
import type { Findings } from './findings';
import { dataIn, type Value } from './value';

export const REQUEST_PARTS = new Map<string, InputLocation>([
  ['params', 'path'],
  ['query', 'query'],
  ['body', 'body'],
  ['headers', 'header'],
]);

/** Names under which app-wide middleware, which is not read, tends to leave what it took from the request. */
export const STASHED_INPUT = /query|body|valid|pagin|filter|input|dto|parsed|fields/i;

const OBJECT_MEMBERS = new Set(['__proto__', 'constructor', 'prototype', 'hasOwnProperty', 'toString']);

/** What reading a property of a value gives. The read is recorded. */
export function memberOf(value: Value, name: string, findings: Findings): Value | undefined {
  switch (value.kind) {
    case 'data':
      if (!value.isCopy) value.slot.restore(name);
      return value.supplied.has(name) || OBJECT_MEMBERS.has(name) ? undefined : dataIn(value.slot.read(name));
    case 'holder':
      return value.key === name ? value.held : undefined;
    case 'request':
      return requestMember(name, findings);
    case 'response':
      return name === 'req' ? { kind: 'request' } : undefined;
    case 'context':
      return name === 'req' ? { kind: 'honoRequest' } : undefined;
    case 'honoRequest':
    case 'fetchRequest':
      if (name === 'raw') return { kind: 'fetchRequest' };
      if (name === 'url') return { kind: 'url' };
      if (name === 'headers') return { kind: 'lookup', slot: findings.reach('header') };
      if (name === 'body') findings.reach('body');
      // A method that is taken off its object is called out of sight.
      else if (name !== 'method' && name !== 'path' && name !== 'signal' && name !== 'cf')
        findings.loseTrack();
      return undefined;
    case 'parsedUrl':
      if (name === 'search' || name === 'href') findings.reach('query');
      return name === 'searchParams' ? { kind: 'lookup', slot: findings.reach('query') } : undefined;
    case 'files':
      if (name !== 'length') findings.parts.body.read(name)?.hints.add('file');
      return undefined;
    default:
      return undefined;
  }
}

function requestMember(name: string, findings: Findings): Value | undefined {
  const location = REQUEST_PARTS.get(name);
  if (location) return dataIn(findings.reach(location));
  if (name === 'url' || name === 'originalUrl') return { kind: 'url' };
  if (name === 'raw') return { kind: 'request' };
  if (name === 'file' || name === 'files' || name === 'busboy') findings.reach('body');
  else if (STASHED_INPUT.test(name)) findings.loseTrack();
  return name === 'files' ? { kind: 'files' } : undefined;
}
