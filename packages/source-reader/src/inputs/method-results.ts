import type { InputLocation } from '@x/scanner';
import type ts from 'typescript';
import type { Findings } from './findings';
import { STASHED_INPUT } from './member-of';
import type { Slot } from './slot';
import { dataIn, type Data, type Value } from './value';

/** A call of a method on a followed value. */
export interface MethodCall {
  method: string;
  node: ts.CallExpression;
  /** The names that the first argument stands for, where they are known. */
  names: readonly string[];
}

export const HONO_TARGETS = new Map<string, InputLocation>([
  ['json', 'body'],
  ['form', 'body'],
  ['query', 'query'],
  ['param', 'path'],
  ['header', 'header'],
]);

const STRING_METHODS =
  /^(split|trim(Start|End)?|to(Locale)?(Lower|Upper)Case|(starts|ends)With|replace(All)?|match|substr(ing)?|charAt|pad(Start|End)|normalize)$/;
const ARRAY_METHODS = /^(map|flatMap|forEach|filter|find|findIndex|some|every|reduce|join|sort|flat|push)$/;
const STREAM_METHODS = /^(on|once|pipe|read|file|files|parts|arrayBuffer|blob|bytes)$/;

/** What calling a method of a value gives. What the call reads is recorded. */
export function methodResults(value: Value, call: MethodCall, findings: Findings): (Value | undefined)[] {
  const { method, node, names } = call;
  switch (value.kind) {
    case 'data':
      return [dataMethod(value, call)];
    case 'lookup':
      if (method === 'set' || method === 'append') for (const name of names) value.slot.write(name);
      return /^(get|getAll|has)$/.test(method) ? named(value.slot, call) : [];
    case 'request':
      if (method === 'get' || method === 'header') return named(findings.reach('header'), call);
      if (method === 'param' || STASHED_INPUT.test(method)) findings.loseTrack();
      else if (STREAM_METHODS.test(method) && names[0] !== 'close') findings.reach('body');
      return [];
    case 'context':
    case 'response':
      if (method === 'json' || method === 'send') findings.replies.push(node);
      if (method === 'get' && names.some((name) => STASHED_INPUT.test(name))) findings.loseTrack();
      return value.kind === 'response' && /^(status|code|set|header|type|cookie|location)$/.test(method)
        ? [value]
        : [];
    case 'honoRequest':
    case 'fetchRequest':
      return method === 'clone' ? [value] : honoMethod(call, findings);
    case 'url':
      if (method === 'split' || method === 'indexOf') findings.reach('query');
      return [];
    default:
      return [];
  }
}

function honoMethod(call: MethodCall, findings: Findings): (Value | undefined)[] {
  const { method, node, names } = call;
  if (method === 'parseBody' || method === 'formData') {
    findings.bodyFormat = 'form';
    const slot = findings.reach('body');
    return [method === 'formData' ? { kind: 'lookup', slot } : dataIn(slot)];
  }
  if (method === 'text') findings.bodyFormat ??= 'text';
  if (method === 'text' || STREAM_METHODS.test(method)) findings.reach('body');

  const target = method === 'valid' ? names[0] : method.replace('queries', 'query');
  const location = HONO_TARGETS.get(target ?? '');
  if (method === 'valid' && !location && target !== 'cookie') findings.loseTrack();
  if (!location) return [];
  if (target === 'form') findings.bodyFormat = 'form';
  const slot = findings.reach(location);
  return method === 'valid' || !node.arguments.length ? [dataIn(slot)] : named(slot, call);
}

function named(slot: Slot, { method, names }: MethodCall): (Value | undefined)[] {
  return names.map((name) => {
    const field = slot.read(name);
    if (method === 'getAll' || method === 'queries') field?.hints.add('array');
    return method === 'has' ? undefined : dataIn(field);
  });
}

function dataMethod(value: Data, { method }: MethodCall): Value | undefined {
  const { slot } = value;
  // Outside the body everything starts as text, so text that is only tidied may still be a number.
  const tidies = method === 'toString' || method === 'trim' || method === 'toLowerCase';
  if (tidies && slot.location !== 'body') return value;
  if (STRING_METHODS.test(method)) slot.hints.add('string');
  else if (ARRAY_METHODS.test(method)) slot.hints.add('array');
  else if (method === 'toFixed') slot.hints.add('number');
  else if (method === 'arrayBuffer' || method === 'stream') slot.hints.add('file');
  return method === 'filter' || method === 'slice' || method === 'catch' ? value : undefined;
}
