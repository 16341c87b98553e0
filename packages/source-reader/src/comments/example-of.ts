import type { Example } from '@x/core';
import type { Route } from '@x/scanner';
import ts from 'typescript';
import type { KnownInput } from './known-inputs';

const ABOUT_RESPONSE = /\b(response|returns?|output|result)\b/i;

/**
 * The call that an `@example` shows as a URL, as an object, or as both. One that names no input of the
 * route, or lacks a path parameter, would mislead, and gives nothing.
 */
export function exampleOf(text: string, route: Route, known: readonly KnownInput[]): Example | undefined {
  const responseAt = text.search(new RegExp(`^\\W*${ABOUT_RESPONSE.source}(?!["']?: *["'\\d])`, 'im'));
  const request = text.slice(0, responseAt < 0 ? undefined : responseAt);
  const objectAt = request.indexOf('{');
  const head = objectAt < 0 ? request : request.slice(0, objectAt);
  const object = objectAt < 0 ? {} : objectIn(request.slice(objectAt, request.lastIndexOf('}') + 1));
  const inUrl = urlInputs(head, route).map(([name, value]): [string, unknown] => [
    name,
    typed(
      value,
      known.find((input) => input.name === name),
    ),
  ]);
  const inputs = { ...object, ...Object.fromEntries(inUrl) };

  const names = Object.keys(inputs);
  const isKnown = (name: string): boolean => known.some((input) => input.name === name);
  const lacksPath = known.some((input) => input.in === 'path' && !names.includes(input.name));
  if (!names.length || !names.every(isKnown) || lacksPath) return undefined;
  const caption = /<caption>(.*?)<\/caption>/.exec(head)?.[1] ?? /^[\p{L} ,'-]+(?=:?\n)/u.exec(head)?.[0];
  return { title: caption?.trim() ?? 'Example', inputs };
}

/** TypeScript's JSON parser also takes bare keys, single quotes and comments, as people write them. */
export function objectIn(text: string): object {
  const value: unknown = ts.convertToObject(ts.parseJsonText('example.json', text), []);
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

function urlInputs(text: string, route: Route): [string, string][] {
  const [, path, query] =
    /(?:^|[\s'"])(?:https?:\/\/[^\s/]+)?(\/[^\s?'"]*)(?:\?([^\s'"]*))?/.exec(text) ?? [];
  if (!path) return [];
  const given = path.split('/').filter(Boolean).reverse();
  const parameters = route.path
    .split('/')
    .filter(Boolean)
    .reverse()
    .flatMap((segment, index): [string, string][] => {
      const [name, value] = [/^:(\w+)/.exec(segment)?.[1], given[index]];
      return name && value && !value.startsWith(':') ? [[name, value]] : [];
    });
  return [...new URLSearchParams(query), ...parameters];
}

function typed(text: string, input: KnownInput | undefined): unknown {
  if (input?.type === 'boolean') return text === 'true';
  const isNumber = input?.type === 'number' || input?.type === 'integer';
  return isNumber && Number.isFinite(Number(text)) ? Number(text) : text;
}
