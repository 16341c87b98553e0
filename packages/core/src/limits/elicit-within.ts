import type { Context } from '../module/context';
import type { Deadline } from './deadline';

/** The caller's `elicit`, which asks nothing and waits no longer once the deadline has stopped the call. */
export function elicitWithin(deadline: Deadline, { elicit }: Context): Context['elicit'] {
  return (question) => {
    const answer = deadline.run(() => elicit(question));
    // A module may have stopped waiting, and an unhandled rejection would end the host's process.
    answer.catch(() => undefined);
    return answer;
  };
}
