import { realpathSync, rmSync } from 'node:fs';
import { StoreError } from '../error.js';
import { openDatabase, ownerFile, storeName } from './layout.js';

/** The kernel's file locks tell processes apart, but not two callers in one process. */
const held = new Set<string>();

/**
 * Claims the folder, and returns the way to release it. Node has no file locks, but LMDB has: it lists the live
 * readers of a database by fcntl locks, which end with their process and work across containers. So the owner is
 * whoever is the only reader of a second, empty database.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const file = ownerFile(realpathSync(folder));
  const inUse = new StoreError('in-use', `${storeName(folder)} is in use by another process`);
  if (held.has(file)) throw inUse;
  // Only owner-lock matters, and LMDB resets that when nobody holds it. A new data file cannot be a damaged one.
  rmSync(file, { force: true });
  const database = openDatabase(file);
  const readers = (): number => database.readerList().match(/^ *\d+ /gm)?.length ?? 0;
  const reading = readers() === 0 ? database.useReadTransaction() : undefined;
  held.add(file);
  const release = async (): Promise<void> => {
    reading?.done();
    await database.close();
    held.delete(file);
  };
  // Of two that start together, at least one sees the other.
  if (reading && readers() === 1) return release;
  await release();
  throw inUse;
}
