// IDs are made from these lists, and users' access rules hold IDs: a word may never be added or removed.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

const ACTIONS = words(`
  abort accept ack acknowledge activate add analyze apply approve archive ask assign attach authenticate
  authorize ban block calculate callback cancel capture change charge check checkin checkout claim clear clone
  close compare complete compute confirm connect convert copy count create deactivate decline decode decrypt
  delete deny deploy detach disable disconnect dislike dismiss download duplicate echo edit enable encode
  encrypt enroll evaluate execute export favorite fetch filter find finish flush follow forgot generate get
  grant impersonate import init initialize invite join leave like list lock login logout lookup mark merge
  migrate move mute notify open parse pause pay pin predict preview process publish purge query recover redeem
  refresh refund register reindex reject reload remove rename render renew reopen reorder replace reply
  resend reset resolve restart restore resume retry revoke rollback rotate run save search seed send set share
  ship sign signin signout signup start stop submit subscribe summarize suspend sync toggle transfer translate
  trigger unarchive unassign unban unblock unfollow unlike unlock unpublish unsubscribe update upload upsert
  validate verify vote withdraw
`);

const SINGLE_THINGS = words(`
  about account avatar balance cart config configuration current dashboard health health_check healthcheck
  healthz info latest live liveness me metrics overview ping preferences profile readiness ready root self
  settings statistics stats status summary version whoami
`);

/** Whether a word of an ID says what to do, as `login` and `reset_password` do. */
export function isAction(word: string): boolean {
  return ACTIONS.has(word.split('_')[0] ?? '') || /^log_(in|out)$/.test(word);
}

/** Whether a word names something that there is one of, so that reading it is no listing. */
export function isSingleThing(word: string): boolean {
  return SINGLE_THINGS.has(word);
}
