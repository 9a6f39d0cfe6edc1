import { decodeReport, encodeReport } from '../pcep/index.js';
import type { Description, StoredItem } from './item.js';

/** Where a router keeps its LSPs and instructions across its own restart. Keys and values are opaque text. */
export interface StateStore {
  load(): Promise<Iterable<readonly [key: string, value: string]>>;
  /** Writes all of it or none, and resolves once it is durable. Undefined deletes a key. */
  save(changes: ReadonlyMap<string, string | undefined>): Promise<void>;
}

export interface SavedState {
  readonly version: number;
  readonly lastPlspId: number;
  readonly items: readonly StoredItem[];
}

type Header = Omit<SavedState, 'items'>;

const FORMAT = 1;
const HEADER_KEY = 'database';

export function saveChange(store: StateStore, header: Header, key: string, item?: StoredItem): Promise<void> {
  return store.save(
    new Map([
      [HEADER_KEY, JSON.stringify({ format: FORMAT, ...header })],
      [key, item && JSON.stringify(item, writeMember)],
    ]),
  );
}

/** Undefined for an empty store. Items come oldest first. */
export async function loadState(store: StateStore): Promise<SavedState | undefined> {
  const values = new Map(await store.load());
  if (values.size === 0) return undefined;
  const { format, ...header } = JSON.parse(values.get(HEADER_KEY) ?? '{}') as Header & { format?: number };
  if (format !== FORMAT) {
    throw new Error(`the saved state has format ${format ?? 'none'}, and this version reads only format ${FORMAT}`);
  }
  values.delete(HEADER_KEY);
  const items = [...values.values()].map((text) => JSON.parse(text, readMember) as StoredItem);
  return { ...header, items: items.sort((a, b) => a.added - b.added) };
}

/** Reports are kept in PCEP's own encoding, which will not change when our types do. */
function writeMember(name: string, value: unknown): unknown {
  return name === 'report' ? Buffer.from(encodeReport(value as Description)).toString('base64') : value;
}

function readMember(name: string, value: unknown): unknown {
  return name === 'report' ? decodeReport(Buffer.from(value as string, 'base64')) : value;
}
