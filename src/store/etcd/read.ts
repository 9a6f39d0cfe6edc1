import { StoreError, damaged } from '../error.js';
import { FORMAT, refuseNewer } from '../format.js';
import type { ReadableMedium } from '../medium.js';
import type { Cluster } from './cluster.js';
import { HEAD_KEY, type Head, batchNumber, chunkKey, decodeBatch } from './layout.js';
import { Records } from './records.js';

export interface Snapshot {
  readonly head: Head;
  /** When the head was last written; 0 in a new store. */
  readonly headRevision: string;
  readonly records: Records;
}

/** At most 32 MiB. */
const PAGE_CHUNKS = 128;

/** Opens a store that a leader may be writing, as it is at this moment. */
export async function readEtcd(cluster: Cluster): Promise<ReadableMedium> {
  const { head, records } = await readSnapshot(cluster);
  if (head.last === 0) throw new StoreError('unavailable', `${cluster.name} does not exist`);
  const close = (): Promise<void> => Promise.resolve();
  return { name: cluster.name, format: head.format, scan: (prefix) => records.scan(prefix), close };
}

export async function readSnapshot(cluster: Cluster, signal?: AbortSignal): Promise<Snapshot> {
  const { entry, revision } = await cluster.get(HEAD_KEY, signal);
  const records = new Records();
  if (!entry) {
    // An interrupted first commit leaves only batch 1.
    const range = { key: chunkKey(cluster, 2), range_end: chunkKey(cluster, Number.MAX_SAFE_INTEGER), revision };
    const rest = await cluster.call((etcd, options) => etcd.kv.range({ ...range, limit: 1 }, options), signal);
    if (rest.kvs.length > 0) throw damaged(cluster.name, 'its head is missing');
    return { head: { format: FORMAT, first: 1, last: 0 }, headRevision: '0', records };
  }
  const head = readHead(cluster, entry.value);
  for (let first = head.first; first <= head.last; first += PAGE_CHUNKS) {
    const end = Math.min(first + PAGE_CHUNKS, head.last + 1);
    const batches = await readChunks(cluster, { first, end, revision }, signal);
    for (const batch of await Promise.allSettled(batches.map(decodeBatch))) {
      if (batch.status === 'rejected') throw damaged(cluster.name, 'part of its log is missing or changed');
      records.apply(batch.value);
    }
  }
  return { head, headRevision: entry.mod_revision, records };
}

function readHead(cluster: Cluster, value: Buffer): Head {
  let head: Head;
  try {
    head = { ...(JSON.parse(value.toString()) as Head) };
  } catch {
    throw damaged(cluster.name, 'its head is not JSON');
  }
  if (Number.isInteger(head.format)) refuseNewer(cluster.name, head.format);
  const numbers = [head.format, head.first, head.last];
  if (numbers.every((number) => Number.isSafeInteger(number) && number > 0) && head.first <= head.last) return head;
  throw damaged(cluster.name, 'its head is not valid');
}

/** The chunks of each batch in a range. etcd walks all of a range to count it, whatever the limit, so keep it short. */
async function readChunks(
  cluster: Cluster,
  { first, end, revision }: { first: number; end: number; revision: string },
  signal?: AbortSignal,
): Promise<Buffer[][]> {
  const batches = Array.from({ length: end - first }, (): Buffer[] => []);
  const page = { key: chunkKey(cluster, first), range_end: chunkKey(cluster, end), limit: PAGE_CHUNKS, revision };
  for (;;) {
    const { kvs, more } = await cluster.call((etcd, options) => etcd.kv.range(page, options), signal);
    for (const { key, value } of kvs) {
      batches[batchNumber(key) - first]?.push(value);
      page.key = Buffer.concat([key, Buffer.of(0)]);
    }
    if (!more) return batches;
  }
}
