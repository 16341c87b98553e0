/** The JSON of an object with one more member, whose value is JSON text already. */
export function jsonWith(others: object, key: string, json: string): string {
  const members = [JSON.stringify(others).slice(1, -1), `${JSON.stringify(key)}:${json}`];
  return `{${members.filter(Boolean).join(',')}}`;
}
