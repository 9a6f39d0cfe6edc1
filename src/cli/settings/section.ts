import { dirname } from 'node:path';
import { isMapping } from '../../files/yaml.js';
import type { Kind } from './kinds.js';
import { type Fault, readMapping, refuseUnknown } from './mapping.js';

/** A mapping in a settings file. A key without a value is an error, since its user meant something by it. */
export class Section<Key extends string> {
  static async read<const Key extends string>(path: string, keys: readonly Key[]): Promise<Section<Key>> {
    const { content, fault } = await readMapping(path);
    return new Section(content, keys, fault, dirname(path));
  }

  private constructor(
    private readonly content: Record<string, unknown>,
    keys: readonly Key[],
    readonly fault: Fault,
    private readonly folder: string,
  ) {
    refuseUnknown(content, keys, fault);
  }

  has(key: Key): boolean {
    return this.content[key] !== undefined;
  }

  optional<Value>(key: Key, kind: Kind<Value>): Value | undefined {
    return this.has(key) ? this.#parse(this.content[key], kind, key) : undefined;
  }

  required<Value>(key: Key, kind: Kind<Value>): Value {
    if (!this.has(key)) throw this.fault(`${key} is missing; give ${kind.expected}`);
    return this.#parse(this.content[key], kind, key);
  }

  /** A YAML list, or values with commas between them. */
  list<Value>(key: Key, kind: Kind<Value>): Value[] {
    const value = this.has(key) ? this.content[key] : [];
    const items: unknown[] = Array.isArray(value) ? value : typeof value === 'string' ? value.split(',') : [value];
    return items.map((item, index) => this.#parse(item, kind, key, index));
  }

  /** With nothing under it, a section has all its defaults. */
  section<const Inner extends string>(key: Key, keys: readonly Inner[]): Section<Inner> | undefined {
    return this.has(key) ? this.#inner(this.content[key] ?? {}, keys, key) : undefined;
  }

  sections<const Inner extends string>(key: Key, keys: readonly Inner[]): Section<Inner>[] {
    const items = this.content[key] ?? [];
    if (!Array.isArray(items)) throw this.fault(`${key} must be a list, where each starts with "- ${keys[0]}:"`, key);
    return items.map((item, index) => this.#inner(item, keys, key, index));
  }

  #inner<Inner extends string>(value: unknown, keys: readonly Inner[], ...route: [Key, ...number[]]): Section<Inner> {
    const fault: Fault = (problem, ...rest) => this.fault(problem, ...route, ...rest);
    if (!isMapping(value)) throw fault(`${route[0]} needs indented lines of "name: value", from ${keys.join(', ')}`);
    return new Section(value, keys, fault, this.folder);
  }

  #parse<Value>(text: unknown, kind: Kind<Value>, ...route: [Key, ...number[]]): Value {
    const value = typeof text === 'string' ? kind.parse(text.trim(), this.folder) : undefined;
    if (value !== undefined) return value;
    const shown = typeof text === 'string' ? `, not ${JSON.stringify(text)}` : '';
    throw this.fault(`${route[0]} must be ${kind.expected}${shown}`, ...route);
  }
}
