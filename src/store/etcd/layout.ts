/**
 * etcd takes at most 128 operations and 1.5 MiB in a transaction, so records are not keys of their own. They are a log
 * of batches, each compressed and cut into chunks under `log/BATCH/CHUNK`. Only batches that `head` names count.
 */
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Batch } from '../medium.js';
import type { Cluster } from './cluster.js';

export const HEAD_KEY = 'head';

export interface Head {
  readonly format: number;
  /** The numbers of the batches that make up the store. */
  readonly first: number;
  readonly last: number;
  /** The revision at which its writer was elected. */
  readonly term?: string;
}

/** Small enough that lease renewals are not held up behind one. */
const CHUNK_BYTES = 256 * 1024;
const DIGITS = { batch: 16, chunk: 6 };
const FASTEST = 1;

export function chunkKey(cluster: Cluster, batch: number, chunk = 0): Buffer {
  return cluster.key(`log/${String(batch).padStart(DIGITS.batch, '0')}/${String(chunk).padStart(DIGITS.chunk, '0')}`);
}

export function batchNumber(key: Buffer): number {
  return Number(key.toString().split('/').at(-2));
}

/** gzip also gives each batch a checksum. */
export async function encodeBatch(batch: Batch): Promise<Buffer[]> {
  const bytes = await promisify(gzip)(JSON.stringify([...batch]), { level: FASTEST });
  const length = Math.ceil(bytes.length / CHUNK_BYTES);
  return Array.from({ length }, (_, chunk) => bytes.subarray(chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES));
}

export async function decodeBatch(chunks: readonly Buffer[]): Promise<Batch> {
  const text = (await promisify(gunzip)(Buffer.concat(chunks))).toString();
  return new Map((JSON.parse(text) as [string, string | null][]).map(([key, value]) => [key, value ?? undefined]));
}
