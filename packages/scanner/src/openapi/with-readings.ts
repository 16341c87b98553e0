import type { RouteFacts } from '../route-facts';

/**
 * Joins an app's own facts about a route with its readers'. A given document overrules the app's own
 * documentation, part by part: the two would otherwise add up, and keep the fields that it was to correct.
 */
export function withReadings(own: readonly RouteFacts[], read: readonly RouteFacts[]): RouteFacts[] {
  const given = read.filter(({ source }) => source === 'openapi');
  if (!given.length) return [...own, ...read];
  const parts = given.flatMap(({ inputs = {} }) => Object.keys(inputs));
  const remaining = own.map((facts) => {
    if (facts.source !== 'openapi') return facts;
    const kept = Object.entries(facts.inputs ?? {}).filter(([part]) => !parts.includes(part));
    return { ...facts, inputs: Object.fromEntries(kept), warnings: [] };
  });
  return [...given, ...remaining, ...read.filter((facts) => !given.includes(facts))];
}
