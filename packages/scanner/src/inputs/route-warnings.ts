import type { Route } from '../adapter';
import type { RouteFacts } from '../route-facts';
import type { OpenPart } from '../route-input';
import type { InputPlan } from './plan-inputs';

/** What the sources could not work out, or else which parts stayed wholly unknown. */
export function routeWarnings(route: Route, facts: readonly RouteFacts[], plan: InputPlan): string[] {
  const said = new Set(facts.flatMap(({ warnings }) => warnings ?? []));
  if (said.size) return [...said];
  const isExpected = (part: OpenPart): boolean =>
    facts.some(({ inputs }) => inputs?.[part]) ||
    (part === 'body' && ['POST', 'PUT', 'PATCH'].includes(route.method));
  return plan.open
    .filter((part) => isExpected(part) && plan.inputs.some((each) => each.in === part && each.name === null))
    .map(
      (part) =>
        `The fields of its ${part} are not known, so the tool takes an open object. ` +
        `Validate the ${part}, or give its schema with a marker: { ${part}: schema }.`,
    );
}
