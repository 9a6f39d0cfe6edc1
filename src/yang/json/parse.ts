import { DataError, quoted } from '../error.js';
import { DEFAULT_DOCUMENT_LIMITS, type DocumentLimits, tooDeep, tooManyValues } from '../document-limits.js';

/** A JSON number that is not a plain safe integer, kept as written so that no digit is lost. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type JsonValue = string | number | JsonNumber | boolean | null | JsonValue[] | { [member: string]: JsonValue };

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORDS = [true, false, null];
const BYTE_ORDER_MARK = '\ufeff';
const SPACE = 0x20;
const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Reads untrusted JSON (RFC 8259). Unlike `JSON.parse`, it keeps every digit and refuses a repeated member. */
export function parseJson(text: string, limits = DEFAULT_DOCUMENT_LIMITS): JsonValue {
  return new JsonReader(text, limits).document();
}

class JsonReader {
  private at = 0;
  private values = 0;

  constructor(
    private readonly text: string,
    private readonly limits: DocumentLimits,
  ) {}

  document(): JsonValue {
    this.take(BYTE_ORDER_MARK);
    const value = this.value(0);
    if (this.peek() !== undefined) this.unexpected('the end of the document');
    return value;
  }

  private value(depth: number): JsonValue {
    if (++this.values > this.limits.values) throw tooManyValues(this.limits);
    const first = this.peek();
    if (first === '"') return this.string();
    if (first !== '{' && first !== '[') return this.scalar();
    if (depth >= this.limits.depth) throw tooDeep(this.limits);
    this.at++;
    return first === '{' ? this.object(depth + 1) : this.array(depth + 1);
  }

  private object(depth: number): JsonValue {
    const object: Record<string, JsonValue> = {};
    if (this.take('}')) return object;
    do {
      if (this.peek() !== '"') this.unexpected('a member name in double quotes');
      const name = this.string();
      if (Object.hasOwn(object, name)) this.fail(`the member ${quoted(name)} appears twice`);
      if (!this.take(':')) this.unexpected('":"');
      const value = this.value(depth);
      if (name === '__proto__') Object.defineProperty(object, name, { value, enumerable: true });
      else object[name] = value;
    } while (this.take(','));
    return this.take('}') ? object : this.unexpected('"," or "}"');
  }

  private array(depth: number): JsonValue {
    const array: JsonValue[] = [];
    if (this.take(']')) return array;
    do array.push(this.value(depth));
    while (this.take(','));
    return this.take(']') ? array : this.unexpected('"," or "]"');
  }

  /** `JSON.parse` checks the escapes, and makes a copy: a slice would keep the whole request in memory. */
  private string(): string {
    const { text } = this;
    let end = this.at + 1;
    while (end < text.length && text.charCodeAt(end) !== QUOTE) end += text.charCodeAt(end) === BACKSLASH ? 2 : 1;
    if (end >= text.length) this.fail('a string is not closed');
    try {
      const value = JSON.parse(text.slice(this.at, end + 1)) as string;
      this.at = end + 1;
      return value;
    } catch {
      return this.fail('a string holds a bad escape, or a line break or other control character');
    }
  }

  private scalar(): JsonValue {
    NUMBER.lastIndex = this.at;
    const digits = NUMBER.exec(this.text)?.[0];
    if (digits !== undefined) {
      this.at += digits.length;
      const value = Number(digits);
      return Number.isSafeInteger(value) && String(value) === digits ? value : new JsonNumber(digits);
    }
    const word = WORDS.find((candidate) => this.text.startsWith(String(candidate), this.at));
    if (word === undefined) this.unexpected('a value');
    this.at += String(word).length;
    return word;
  }

  private peek(): string | undefined {
    let code = this.text.charCodeAt(this.at);
    while (code === SPACE || code === LINE_FEED || code === RETURN || code === TAB) {
      code = this.text.charCodeAt(++this.at);
    }
    return this.text[this.at];
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private unexpected(wanted: string): never {
    const found = this.peek();
    this.fail(`expected ${wanted}, but ${found === undefined ? 'the text ends' : `found ${quoted(found)}`}`);
  }

  private fail(reason: string): never {
    let line = 1;
    let lineStart = 0;
    for (let i = 0; i < this.at; i++) {
      if (this.text.charCodeAt(i) !== LINE_FEED) continue;
      line++;
      lineStart = i + 1;
    }
    throw new DataError('malformed-message', `bad JSON at line ${line}, column ${this.at - lineStart + 1}: ${reason}`);
  }
}
