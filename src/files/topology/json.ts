import { lineAt } from '../text.js';
import { keyOf, Malformed } from './sketch.js';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const [, cause = message, position] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message) ?? [];
    throw new Malformed(`bad JSON: ${cause}`, position === undefined ? undefined : lineAt(text, Number(position)));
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
  const items = listOf(value).map((item) =>
    typeof item === 'object' ? undefined : String(item as string | number | boolean),
  );
  return items.length > 0 && !items.includes(undefined) ? items.join(', ').trim() : undefined;
}

export function requiredText(value: unknown, name: string, place: string): string {
  const text = textOf(value);
  if (text === undefined) throw new Malformed(`"${name}" is missing`, place);
  return text;
}
