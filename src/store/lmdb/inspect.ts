/** A program that reads a whole store and prints a `Verdict`. It is a process of its own: LMDB crashes on bad pages. */
import { openSync, readSync } from 'node:fs';
import { endianness } from 'node:os';
import { messageOf } from '../../base/message-of.js';
import { FORMAT } from '../format.js';
import { type Database, HEADER_KEY, openDatabase, readHeader, unseal, updatedSum } from './layout.js';

export type Verdict = { readonly format: number } | { readonly problem: string };

/** Where each of the file's first two pages keeps the number of its transaction (MDB_meta in mdb.c, 64-bit). */
const TRANSACTION_OFFSET = 152;

function inspect(file: string): Verdict {
  const database = openDatabase(file, true);
  // lmdb keeps one snapshot for the whole of this turn, so a controller may be writing meanwhile.
  const { format, sum } = readHeader(database);
  if (format > FORMAT) return { format };
  if (sumOfRecords(database) !== sum) return { problem: 'records are missing' };
  const { pageSize } = database.getStats() as { pageSize: number };
  // Twice, in case a commit fell in the middle of the first reading.
  const whole = rootsAreConsecutive(file, pageSize) || rootsAreConsecutive(file, pageSize);
  return whole ? { format } : { problem: 'its last transaction cannot be found' };
}

function sumOfRecords(database: Database): number {
  let sum = 0;
  for (const { key, value } of database.getRange()) {
    if (key.equals(HEADER_KEY)) continue;
    unseal(key, value);
    // Walking the leaves does not use the keys in the branches above them.
    if (!database.doesExist(key)) throw new Error('its index has lost a record');
    sum = updatedSum(sum, value);
  }
  return sum;
}

/** LMDB starts from the later of two root pages. With that one overwritten, it would silently go back a commit. */
function rootsAreConsecutive(file: string, pageSize: number): boolean {
  const pages = Buffer.alloc(2 * pageSize);
  readSync(openSync(file, 'r'), pages);
  const numbers = new DataView(pages.buffer, pages.byteOffset + TRANSACTION_OFFSET);
  const at = (offset: number): bigint => numbers.getBigUint64(offset, endianness() === 'LE');
  return (at(0) - at(pageSize)) ** 2n === 1n;
}

let verdict: Verdict;
try {
  verdict = inspect(process.argv[2] ?? '');
} catch (error) {
  verdict = { problem: messageOf(error) };
}
process.stdout.write(JSON.stringify(verdict), () => process.exit());
