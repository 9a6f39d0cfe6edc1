import { lineAt } from '../text.js';
import { keyOf, Malformed } from './sketch.js';

/** Where V8 gives no position, it quotes the text from this many characters before the fault. */
const EXCERPT_LEAD = 10;

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const [, cause = message, position] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message) ?? [];
    const excerpt = /, \.{3}"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message)?.[1];
    const offset = excerpt === undefined ? Number(position) : text.indexOf(excerpt) + EXCERPT_LEAD;
    throw new Malformed(`bad JSON: ${cause}`, Number.isNaN(offset) ? undefined : lineAt(text, offset));
  }
}

export function membersOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : [];
}

/** What lies at a path of member names, whatever their letter case and their module prefixes (RFC 7951 §4). */
export function at(value: unknown, ...path: readonly string[]): unknown {
  return path.reduce((parent, name) => {
    const key = keyOf(name);
    return membersOf(parent).find(([member]) => keyOf(member.slice(member.indexOf(':') + 1)) === key)?.[1];
  }, value);
}

/** Some exporters write a list of one as its only item. */
export function listOf(value: unknown): readonly unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** A plain value, or a list of them, as text. */
export function textOf(value: unknown): string | undefined {
  const items = listOf(value);
  return items.length > 0 && items.every((item) => typeof item !== 'object') ? items.join(', ').trim() : undefined;
}

export function requiredText(value: unknown, name: string, place: string): string {
  const text = textOf(value);
  if (text === undefined) throw new Malformed(`"${name}" is missing`, place);
  return text;
}
