import { leafText, type DataObject, type DataValue, type LeafValue } from './data.js';
import { DataError, quoted, type ErrorTag } from './error.js';
import { entryKey, type Path, type Step } from './path.js';
import { schemaOf, type DataNode, type LeafListNode, type LeafNode, type ListNode, type SchemaNode } from './schema.js';
import { valueError } from './value.js';
import { Mismatch } from './value/mismatch.js';

export interface DecodeOptions {
  /** Where the node is, for messages and for the keys of a list entry. The root by default. */
  readonly path?: Path;
  /** Also accepts the spellings of gNMI clients, YAML files and protobuf messages that docs/yang.md lists. */
  readonly forgiving?: boolean;
  /** Also accepts nodes that are not configuration or input. */
  readonly state?: boolean;
}

export type Members = Record<string, DataValue>;

/** The rules of decoding that are the same in JSON and XML (RFC 7950 §8.3.1). `Raw` is one undecoded list entry. */
export abstract class Decoder<Raw> {
  /** Where the decoder is. */
  protected readonly path: Step[];

  constructor(
    private readonly start: SchemaNode,
    protected readonly options: DecodeOptions,
  ) {
    this.path = [...(options.path ?? [])];
  }

  /** Undefined if the entry lacks this key. */
  protected abstract key(list: ListNode, leaf: LeafNode, entry: Raw): LeafValue | undefined;

  /** Adds the children of a list entry to `keys`. */
  protected abstract rest(list: ListNode, entry: Raw, keys: Members): DataObject;

  protected fail(tag: ErrorTag, reason: string): never {
    throw new DataError(tag, reason, { schema: schemaOf(this.start), path: [...this.path] });
  }

  protected checkWritable(node: DataNode): void {
    if (!node.config && !this.options.state) this.fail('invalid-value', 'this is state, which cannot be written');
  }

  protected within<Result>(node: DataNode, decode: () => Result): Result {
    this.path.push({ member: node.member });
    this.checkWritable(node);
    const result = decode();
    this.path.pop();
    return result;
  }

  protected checked(node: LeafNode | LeafListNode, value: LeafValue | Mismatch): LeafValue {
    if (value instanceof Mismatch) throw valueError(node, value, [...this.path]);
    return value;
  }

  /** The keys are read first, so that an error elsewhere in an entry can name the entry. */
  protected entries(list: ListNode, raws: readonly Raw[]): DataObject[] {
    const seen = new Set<string>();
    const listStep = this.path.at(-1);
    const place = Math.max(0, this.path.length - 1);
    return raws.map((raw, index) => {
      const keys: Members = {};
      for (const leaf of list.keys) {
        keys[leaf.member] =
          this.within(leaf, () => this.key(list, leaf, raw)) ??
          this.fail('missing-element', `entry ${index + 1} lacks its key "${leaf.name}"`);
      }
      if (list.keys.length === 0) return this.rest(list, raw, keys);
      const key = entryKey(list, keys);
      this.path[place] = { member: list.member, key };
      if (seen.has(key)) this.fail('invalid-value', 'this entry appears twice');
      seen.add(key);
      const entry = this.rest(list, raw, keys);
      this.path[place] = listStep ?? { member: list.member };
      return entry;
    });
  }

  /** Only state may repeat a value (RFC 7950 §7.7). */
  protected distinct(node: LeafListNode, values: LeafValue[]): LeafValue[] {
    const seen = new Set<string>();
    for (const text of node.config ? values.map(leafText) : []) {
      if (seen.has(text)) this.fail('invalid-value', `${quoted(text)} appears twice`);
      seen.add(text);
    }
    return values;
  }
}
