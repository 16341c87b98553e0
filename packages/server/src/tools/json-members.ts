/** An item of an array or a property of an object, as text. */
export interface JsonMember {
  /** The quoted key with its colon, or nothing in an array. */
  label: string;
  json: string;
}

/** Splits the valid JSON of an array or object without parsing it, which would round long numbers. */
export function jsonMembers(json: string): JsonMember[] {
  const members: JsonMember[] = [];
  let [depth, start, label] = [0, 1, ''];
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') {
      while (++at < json.length && json[at] !== '"') if (json[at] === '\\') at++;
    } else if (character === '[' || character === '{') {
      depth++;
    } else if (character === ':' && depth === 1) {
      label = `${json.slice(start, at).trim()}:`;
      start = at + 1;
    } else if (character === ',' ? depth === 1 : (character === ']' || character === '}') && --depth === 0) {
      const value = json.slice(start, at).trim();
      if (value) members.push({ label, json: value });
      start = at + 1;
    }
  }
  return members;
}
