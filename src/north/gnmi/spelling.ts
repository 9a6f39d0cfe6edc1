import type { Batch, Update } from '../../datastore/feed/events.js';
import type { Pattern } from '../../datastore/read/query.js';
import { findChild } from '../../yang/names.js';
import { childOf, splitKey, type Path, type Step } from '../../yang/path.js';
import { qualifiedName, type DataNode, type Schema, type SchemaNode } from '../../yang/schema.js';
import { encodeValue } from './encode-value.js';
import { timestampOf, type Encoding, type GnmiPath } from './messages.js';
import type { ResolvedPath } from './resolve-path.js';
import { bytesField, flat, integerField, textField, toBuffer, type Wire } from './wire.js';

const PATH = { origin: 2, elem: 3, target: 4 };
const PATH_ELEM = { name: 1, key: 2 };
const MAP_ENTRY = { key: 1, value: 2 };
const UPDATE = { path: 1, val: 3, duplicates: 4 };
const NOTIFICATION = { timestamp: 1, prefix: 2, update: 4, delete: 5 };
const SUBSCRIBE_RESPONSE = { update: 1 };

/** Well under the 4 MiB that most clients accept. */
const NOTIFICATION_BYTES = 512 * 1024;

/** Subscribers who keep up get the same batch object, and those who spell it alike then get the same bytes. */
const encodedBatches = new WeakMap<Batch, Map<string, readonly Buffer[]>>();

/** One level of an encoded path, with all the bytes up to it. */
interface Level extends Step {
  readonly node: SchemaNode;
  readonly wire: Wire;
}

/** Encodes data as one client asked for it: in its encoding, with its origin and target, and with its module names. */
export class Spelling {
  private readonly id: string;
  private readonly prefix: Wire;
  private readonly root: Level;
  private readonly qualified: boolean;
  private readonly names = new Map<DataNode, Wire>();
  /** The path that was encoded last. The next usually differs only at its end. */
  private readonly levels: Level[] = [];

  constructor(
    schema: Schema,
    readonly encoding: Encoding,
    prefix: GnmiPath | undefined,
    { elements, origin, module }: ResolvedPath,
    pattern: Pattern,
  ) {
    const optional = (field: number, text = ''): Wire => (text === '' ? '' : textField(field, text));
    const echo = optional(PATH.origin, prefix?.origin) + optional(PATH.target, prefix?.target);
    this.prefix = echo === '' ? '' : bytesField(NOTIFICATION.prefix, echo);
    this.root = { member: '', node: schema, wire: prefix?.origin ? '' : optional(PATH.origin, origin) };

    const written = elements.map(({ name }) => name);
    this.qualified = encoding === 'JSON_IETF' || origin === 'rfc7951' || written.some((name) => name.includes(':'));
    for (const [index, { node }] of pattern.entries()) {
      const spellings = [qualifiedName(node), node.name];
      const name = [written[index], ...written].find((candidate) => spellings.includes(candidate ?? ''));
      const chosen = name ?? (index === 0 && module !== undefined ? node.name : undefined);
      if (chosen !== undefined) this.names.set(node, textField(PATH_ELEM.name, chosen));
    }
    this.id = JSON.stringify([encoding, this.prefix, this.root.wire, written]);
  }

  /** The `SubscribeResponse` messages that carry a batch. */
  responses(batch: Batch): readonly Buffer[] {
    const encodings = encodedBatches.get(batch) ?? new Map<string, readonly Buffer[]>();
    const responses = encodings.get(this.id) ?? this.encode(batch);
    encodedBatches.set(batch, encodings.set(this.id, responses));
    return responses;
  }

  /** The start of a `Notification`, which the fields below continue. */
  header(time: number): Wire {
    return integerField(NOTIFICATION.timestamp, timestampOf(time)) + this.prefix;
  }

  leafField({ path, node, value, duplicates }: Update): Wire {
    return this.updateField(path, encodeValue(this.encoding, node, value), duplicates);
  }

  updateField(path: Path, value: Wire, duplicates = 0): Wire {
    const update = bytesField(UPDATE.path, this.path(path)) + bytesField(UPDATE.val, value);
    return bytesField(NOTIFICATION.update, duplicates ? update + integerField(UPDATE.duplicates, duplicates) : update);
  }

  private encode({ time, deletes, updates }: Batch): Buffer[] {
    const responses: Buffer[] = [];
    let fields = '';
    const flush = (): void => {
      if (fields !== '') responses.push(toBuffer(bytesField(SUBSCRIBE_RESPONSE.update, this.header(time) + fields)));
      fields = '';
    };
    const add = (field: Wire): void => {
      if (fields.length + field.length > NOTIFICATION_BYTES) flush();
      fields += field;
    };
    for (const path of deletes) add(bytesField(NOTIFICATION.delete, this.path(path)));
    // Some clients apply a notification's updates before its deletes, which would lose an entry that was made anew.
    flush();
    for (const update of updates) add(this.leafField(update));
    flush();
    return responses;
  }

  private path(path: Path): Wire {
    let parent = this.root;
    let same = true;
    let depth = 0;
    for (const step of path) {
      const last = this.levels[depth];
      same &&= last?.member === step.member && last.key === step.key;
      parent = this.levels[depth++] = same && last ? last : this.level(parent, step);
    }
    if (this.levels.length > depth) this.levels.length = depth;
    return parent.wire;
  }

  private level(parent: Level, { member, key }: Step): Level {
    const node = childOf(parent.node, member);
    if (!node) throw new Error(`the schema has no ${member}`);
    let element = this.name(node);
    if (key !== undefined && node.kind === 'list') {
      const values = node.keys.length === 1 ? [key] : splitKey(key);
      node.keys.forEach(({ name }, index) => {
        const entry = textField(MAP_ENTRY.key, name) + textField(MAP_ENTRY.value, values[index] ?? '');
        element += bytesField(PATH_ELEM.key, entry);
      });
    }
    return { member, key, node, wire: flat(parent.wire, bytesField(PATH.elem, element)) };
  }

  /** A node that the client did not name gets its module if the client uses them, or if it has a namesake. */
  private name(node: DataNode): Wire {
    let name = this.names.get(node);
    if (name === undefined) {
      const bare = !this.qualified && findChild(node.parent, node.name) === node;
      this.names.set(node, (name = textField(PATH_ELEM.name, bare ? node.name : node.member)));
    }
    return name;
  }
}
