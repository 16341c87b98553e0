const COLOURED = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** A route's method. A hand-written tool has none. */
export function Method({ method = 'TOOL' }: { method?: string }) {
  return <span class={`method ${COLOURED.includes(method) ? method.toLowerCase() : ''}`}>{method}</span>;
}
