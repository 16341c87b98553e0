import type { Module } from '@x/core';

/** The order of positional parameters: the required, then the optional, each as the schema lists them. */
export function parameterOrder({ inputSchema: { properties = {}, required = [] } }: Module): string[] {
  const names = [...new Set([...Object.keys(properties), ...required])];
  return names.toSorted((a, b) => Number(required.includes(b)) - Number(required.includes(a)));
}
