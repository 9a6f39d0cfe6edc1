/**
 * How records lie in LMDB, which has no checksums of its own. Each value starts with a CRC-32 of its key and text. One
 * header holds the format and a sum of those CRCs, which shows a record that went missing or came back.
 */
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { type RootDatabase, open } from 'lmdb';

export type Database = RootDatabase<Buffer, Buffer>;

export interface Header {
  readonly format: number;
  readonly sum: number;
}

/** Sorts after every record, and cannot be the key of one: UTF-8 has no such byte. */
export const HEADER_KEY = Buffer.of(0xff);
const CRC_BYTES = 4;

export function dataFile(folder: string): string {
  return join(folder, 'data.mdb');
}

export function ownerFile(folder: string): string {
  return join(folder, 'owner');
}

export function storeName(folder: string): string {
  return `the store in ${folder}`;
}

export function openDatabase(file: string, readOnly = false): Database {
  // Without overlapping, a commit ends only once it is flushed. Batching by event turn would add a promise of
  // lmdb's own, which nobody could catch when the disk is full.
  const commits = { overlappingSync: false, eventTurnBatching: false };
  return open({ path: file, noSubdir: true, readOnly, encoding: 'binary', keyEncoding: 'binary', ...commits });
}

export function seal(key: Buffer, text: string): Buffer {
  const value = Buffer.allocUnsafe(CRC_BYTES + Buffer.byteLength(text));
  value.write(text, CRC_BYTES);
  value.writeUInt32BE(expectedCrc(key, value));
  return value;
}

export function unseal(key: Buffer, value: Buffer): string {
  if (value.length < CRC_BYTES || storedCrc(value) !== expectedCrc(key, value)) {
    throw new Error('a record does not match its checksum');
  }
  return value.toString('utf8', CRC_BYTES);
}

/** The header's sum once one value has taken the place of another. */
export function updatedSum(sum: number, added: Buffer | undefined, removed?: Buffer): number {
  return (sum + (added ? storedCrc(added) : 0) - (removed ? storedCrc(removed) : 0)) >>> 0;
}

export function sealHeader(header: Header): Buffer {
  return seal(HEADER_KEY, JSON.stringify(header));
}

export function readHeader(database: Database): Header {
  const value = database.get(HEADER_KEY);
  if (!value) throw new Error('it has no header');
  return JSON.parse(unseal(HEADER_KEY, value)) as Header;
}

function storedCrc(value: Buffer): number {
  return value.readUInt32BE();
}

function expectedCrc(key: Buffer, value: Buffer): number {
  return crc32(value.subarray(CRC_BYTES), crc32(key));
}
