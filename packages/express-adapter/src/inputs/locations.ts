import type { InputLocation } from '@x/scanner';

/** Express's names for the parts of a request. */
export const LOCATIONS: Readonly<Record<string, InputLocation>> = {
  params: 'path',
  query: 'query',
  body: 'body',
  headers: 'header',
};
