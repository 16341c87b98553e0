import { cutText } from './cut-text';
import { jsonMembers, type JsonMember } from './json-members';

/** One place at which a value was shortened. */
export interface Cut {
  path: string[];
  unit: 'items' | 'keys' | 'characters';
  kept: number;
  total: number;
}

export interface CutJson {
  json: string;
  cuts: Cut[];
}

const MAX_DEPTH = 8;
/** An object with more large properties than this is a table, and is cut as a list is. */
const MAX_SHORTENED_PROPERTIES = 8;

const sizeOf = (text: string): number => Buffer.byteLength(text);
const memberSize = ({ label, json }: JsonMember): number => sizeOf(label) + sizeOf(json) + 1;
const joined = (members: JsonMember[]): string => members.map(({ label, json }) => label + json).join(',');

/** Shortens JSON to about so many bytes, and keeps it valid. A list loses its last items, wherever it is nested. */
export function cutJson(json: string, maxBytes: number, path: string[] = []): CutJson {
  if (sizeOf(json) <= maxBytes || !/^["[{]/.test(json)) return { json, cuts: [] };
  if (json.startsWith('"')) return cutString(json, maxBytes, path);
  const members = jsonMembers(json);
  const room = maxBytes - 1;
  if (json.startsWith('[')) return cutList(members, room, path);
  const shared = path.length < MAX_DEPTH ? shareRoom(members, room, path) : undefined;
  if (shared) return shared;
  const kept = leading(members, room);
  return { json: `{${joined(kept)}}`, cuts: cutAt(path, 'keys', kept.length, members.length) };
}

/** Whether a cut's path leads into an item of a list. Such a cut takes no row from the page around it. */
export function isInsideRow(path: readonly string[]): boolean {
  return path.includes('0');
}

function cutString(json: string, maxBytes: number, path: string[]): CutJson {
  const whole = JSON.parse(json) as string;
  let kept = cutText(whole, maxBytes - 2);
  // Escapes take more room than the characters that they stand for.
  while (kept && sizeOf(JSON.stringify(kept)) > maxBytes) kept = cutText(kept, sizeOf(kept) * 0.9);
  return { json: JSON.stringify(kept), cuts: cutAt(path, 'characters', kept.length, whole.length) };
}

function cutList(items: JsonMember[], room: number, path: string[]): CutJson {
  const kept = leading(items, room);
  if (kept.length || !items[0] || path.length >= MAX_DEPTH) {
    return { json: `[${joined(kept)}]`, cuts: cutAt(path, 'items', kept.length, items.length) };
  }
  // A part of the first item says more than an empty list.
  const first = cutJson(items[0].json, room - 1, [...path, '0']);
  return { json: `[${first.json}]`, cuts: [...cutAt(path, 'items', 1, items.length), ...first.cuts] };
}

/** Small properties, such as a total or a cursor, stay whole. The large ones share the rest. */
function shareRoom(members: JsonMember[], room: number, path: string[]): CutJson | undefined {
  const bySize = members
    .map((member) => ({ member, size: memberSize(member) }))
    .sort((a, b) => a.size - b.size);
  const shortened = new Map<JsonMember, JsonMember>();
  const cuts: Cut[] = [];
  for (const [index, { member, size }] of bySize.entries()) {
    const waiting = bySize.length - index;
    if (size <= room / waiting) {
      room -= size;
      continue;
    }
    if (waiting > MAX_SHORTENED_PROPERTIES) return undefined;
    const { label } = member;
    const key = JSON.parse(label.slice(0, -1)) as string;
    const cut = cutJson(member.json, room / waiting - sizeOf(label) - 1, [...path, key]);
    shortened.set(member, { label, json: cut.json });
    cuts.push(...cut.cuts);
    room -= memberSize({ label, json: cut.json });
  }
  if (room < 0) return undefined;
  return { json: `{${joined(members.map((member) => shortened.get(member) ?? member))}}`, cuts };
}

function leading(members: JsonMember[], room: number): JsonMember[] {
  const end = members.findIndex((member) => (room -= memberSize(member)) < 0);
  return end < 0 ? members : members.slice(0, end);
}

function cutAt(path: string[], unit: Cut['unit'], kept: number, total: number): Cut[] {
  return kept < total ? [{ path, unit, kept, total }] : [];
}
