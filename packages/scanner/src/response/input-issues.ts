import type { ValidationIssue } from '@x/core';
import type { InputLocation } from '../route-facts';
import type { RouteInput } from '../route-input';
import { findComplaints, type Complaint } from './find-complaints';
import type { RouteCall } from './route-call';

const MAX_ISSUES = 50;
const MAX_MESSAGE_LENGTH = 500;

const LOCATIONS = new Map<string | undefined, InputLocation>([
  ['body', 'body'],
  ['query', 'query'],
  ['querystring', 'query'],
  ['params', 'path'],
  ['path', 'path'],
  ['headers', 'header'],
  ['header', 'header'],
]);

/** What an app's error body says is wrong, under the keys by which the tool takes those inputs. */
export function inputIssues(body: unknown, { inputs, request }: RouteCall): ValidationIssue[] {
  const complaints = findComplaints(body, request.url);
  const issuesOf = (list: Complaint[]): ValidationIssue[] => list.flatMap((each) => issueOf(each, inputs));
  const stated = issuesOf(complaints.filter(({ guessed }) => !guessed));
  const places = new Set(stated.map(({ path }) => path));
  const guessed = issuesOf(complaints.filter(({ guessed }) => guessed)).filter(
    ({ path }) => !places.has(path),
  );
  const distinct = new Map([...stated, ...guessed].map((issue) => [`${issue.path} ${issue.message}`, issue]));
  return [...distinct.values()].slice(0, MAX_ISSUES);
}

function issueOf(complaint: Complaint, inputs: readonly RouteInput[]): ValidationIssue[] {
  const { path, location } = withoutPart(complaint, inputs);
  const candidates = inputs.filter((input) => !location || input.in === location);
  // Where a name stands in two parts, a validator that does not say which is most often the body's.
  const pick = (fits: (input: RouteInput) => boolean): RouteInput | undefined =>
    candidates.find((input) => fits(input) && input.in === 'body') ?? candidates.find(fits);
  const named = pick((input) => isNamed(input, path[0]));
  if (!named && complaint.guessed) return [];
  const whole = pick(({ name }) => name === null);
  const keys = named ? [named.key, ...path.slice(1)] : [...(whole ? [whole.key] : []), ...path];
  return [
    {
      path: keys.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join(''),
      // express-validator gives every error the type "field".
      keyword: complaint.keyword && complaint.keyword !== 'field' ? complaint.keyword : 'invalid',
      message: complaint.message.slice(0, MAX_MESSAGE_LENGTH),
    },
  ];
}

/** A validator of the whole request starts its paths with the part, as in `body.title`. */
function withoutPart(
  { path, location }: Complaint,
  inputs: readonly RouteInput[],
): { path: string[]; location: InputLocation | undefined } {
  const [first, ...rest] = path;
  const isField = inputs.some((input) => isNamed(input, first));
  const part = LOCATIONS.get(first);
  const isPart = !isField || inputs.some((input) => input.in === part && isNamed(input, rest[0]));
  return part && rest.length && isPart && !location
    ? { path: rest, location: part }
    : { path, location: LOCATIONS.get(location) };
}

function isNamed({ name, in: location }: RouteInput, given: string | undefined): boolean {
  return location === 'header' ? name?.toLowerCase() === given?.toLowerCase() : name === given;
}
