/** Where something is in a file: a line, or for JSON a path such as `links[3]`. */
type Place = number | string;

/** A fault in a topology file, whose name the readers do not know. */
export class Malformed extends Error {
  readonly line?: number;

  constructor(problem: string, place?: Place) {
    super(typeof place === 'string' ? `${place}: ${problem}` : problem);
    this.line = typeof place === 'number' ? place : undefined;
  }
}

/** What tools write for a missing number. */
const BLANK = /^(|-|nan|null|n\/a)$/i;
const MAX_QUOTED = 60;

/** A node or edge as the file has it: text under names that every tool spells its own way. */
export class Entry {
  readonly #attributes = new Map<string, { name: string; value: string; used: boolean }>();

  constructor(readonly place: Place) {}

  /** A repeated attribute is a list. */
  add(name: string, value: string): this {
    const key = keyOf(name);
    const earlier = this.#attributes.get(key)?.value;
    const text = value.trim();
    if (text) this.#attributes.set(key, { name, value: earlier ? `${earlier} | ${text}` : text, used: false });
    return this;
  }

  has(name: string): boolean {
    return this.#attributes.has(keyOf(name));
  }

  /** The value of the first of these attributes that it has. Keys are as `keyOf` gives them. */
  text(...keys: readonly string[]): string | undefined {
    const found = this.#attributes.get(keys.find((key) => this.#attributes.has(key)) ?? '');
    if (found) found.used = true;
    return found?.value;
  }

  /** Like `text`, through a parser that returns undefined for a value that is not what is `expected`. */
  read<T>(
    keys: Iterable<string>,
    expected: string,
    parse: (text: string, key: string) => T | undefined,
  ): T | undefined {
    for (const key of keys) {
      const found = this.#attributes.get(key);
      if (!found) continue;
      found.used = true;
      if (BLANK.test(found.value)) continue;
      const value = parse(found.value, key);
      if (value !== undefined) return value;
      throw new Malformed(`${found.name} is ${quote(found.value)}; write ${expected}`, this.place);
    }
    return undefined;
  }

  unused(): string[] {
    return [...this.#attributes.values()].flatMap(({ name, used }) => (used ? [] : [name]));
  }
}

export interface SketchNode {
  readonly id: string;
  readonly entry: Entry;
}

export interface SketchEdge {
  readonly source: string;
  readonly target: string;
  readonly entry: Entry;
  /** One direction of a link, to be joined with its opposite. */
  readonly directed: boolean;
  /** The ports at the source and the target, which tell the directions of parallel links apart. */
  readonly ports?: readonly [string | undefined, string | undefined];
}

/** What a mark means in a number such as 1,234 or 1.234, where the file shows it. */
export type Marks = Readonly<Partial<Record<string, 'decimal' | 'thousands'>>>;

/** What every format's reader gives. */
export interface Sketch {
  readonly nodes: readonly SketchNode[];
  readonly edges: readonly SketchEdge[];
  /** By default, a point is a decimal point. */
  readonly marks?: Marks;
}

/** `Delay (µs)`, `delay_us` and `DELAY-US` are one attribute. */
export function keyOf(name: string): string {
  return name
    .replace(/[µμΜ]/g, 'u')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

export function quote(text: string): string {
  return `"${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}"`;
}
