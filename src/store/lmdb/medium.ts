import { accessSync, closeSync, constants, existsSync, fsyncSync, mkdirSync, openSync, renameSync } from 'node:fs';
import { rmSync, statfsSync } from 'node:fs';
import { messageOf } from '../../base/message-of.js';
import { StoreError } from '../error.js';
import { FORMAT } from '../format.js';
import type { Batch, Medium, ReadableMedium } from '../medium.js';
import { type Database, HEADER_KEY, type Header, dataFile, openDatabase, readHeader } from './layout.js';
import { ownerFile, seal, sealHeader, storeName, unseal, updatedSum } from './layout.js';
import { lockFolder } from './lock.js';
import { verify } from './verify.js';

const OWNER_ONLY = 0o700;
/** Enough for the lock files and an empty store, with pages of 16 KiB too. */
const ROOM_TO_START = 256 * 1024;

/** Opens the store in a folder for writing, and makes it if there is none. */
export function openLmdb(folder: string): Promise<Medium> {
  return opening(folder, async () => {
    mkdirSync(folder, { recursive: true, mode: OWNER_ONLY });
    accessSync(folder, constants.W_OK);
    const file = dataFile(folder);
    requireRoom(folder, [file, ownerFile(folder)]);
    if (existsSync(file)) await verify(folder);
    const unlock = await lockFolder(folder);
    try {
      if (!existsSync(file)) await create(folder);
      accessSync(file, constants.W_OK);
      return new LmdbMedium(folder, openDatabase(file), unlock);
    } catch (error) {
      await unlock();
      throw error;
    }
  });
}

/** Opens a store that a controller may be writing. Each scan sees one moment of it. */
export function readLmdb(folder: string): Promise<ReadableMedium> {
  return opening(folder, async () => {
    if (!existsSync(dataFile(folder))) throw new StoreError('unavailable', `there is no store in ${folder}`);
    requireRoom(folder, [dataFile(folder)]);
    await verify(folder);
    return new LmdbMedium(folder, openDatabase(dataFile(folder), true));
  });
}

async function opening(folder: string, open: () => Promise<Medium>): Promise<Medium> {
  try {
    return await open();
  } catch (error) {
    // LMDB tells its readers apart by process ID.
    if (messageOf(error).includes('No transaction to renew')) {
      const problem = 'is open in another container under the same process ID; run this command inside that container';
      throw new StoreError('in-use', `${storeName(folder)} ${problem}`);
    }
    if (error instanceof StoreError) throw error;
    const cause = (error as NodeJS.ErrnoException).code === 'EEXIST' ? 'it is a file, not a folder' : messageOf(error);
    throw new StoreError('unavailable', `cannot open ${storeName(folder)}: ${cause}`);
  }
}

/** LMDB makes a missing lock file through a memory map, which on a full disk kills the process. */
function requireRoom(folder: string, databases: readonly string[]): void {
  if (databases.every((file) => existsSync(`${file}-lock`))) return;
  const { bavail, bsize } = statfsSync(folder);
  if (bavail * bsize < ROOM_TO_START) throw diskFull(folder);
}

function diskFull(folder: string): StoreError {
  return new StoreError('full', `the disk of ${storeName(folder)} is full`);
}

/** The file gets its name only once it has a header, so one without is damaged and never merely new. */
async function create(folder: string): Promise<void> {
  const draft = `${dataFile(folder)}.new`;
  rmSync(draft, { force: true });
  const database = openDatabase(draft);
  database.putSync(HEADER_KEY, sealHeader({ format: FORMAT, sum: 0 }));
  await database.close();
  rmSync(`${draft}-lock`);
  renameSync(draft, dataFile(folder));
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  fsyncSync(descriptor);
  closeSync(descriptor);
}

class LmdbMedium implements Medium {
  readonly name: string;
  #header: Header;

  constructor(
    private readonly folder: string,
    private readonly database: Database,
    private readonly unlock?: () => Promise<void>,
  ) {
    this.name = storeName(folder);
    this.#header = readHeader(database);
  }

  get format(): number {
    return this.#header.format;
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- LMDB reads synchronously.
  async *scan(prefix: string): ReturnType<Medium['scan']> {
    const start = prefix === '' ? undefined : Buffer.from(prefix);
    const end = start ? Buffer.concat([start, HEADER_KEY]) : HEADER_KEY;
    for (const { key, value } of this.database.getRange({ start, end })) yield [key.toString(), unseal(key, value)];
  }

  async write(batch: Batch, format: number): Promise<void> {
    const { database } = this;
    let { sum } = this.#header;
    const records = Array.from(batch, ([name, text]) => {
      const key = Buffer.from(name);
      const value = text === undefined ? undefined : seal(key, text);
      sum = updatedSum(sum, value, database.getBinaryFast(key));
      return { key, value };
    });
    try {
      await database.batch(() => {
        for (const { key, value } of records) void (value ? database.put(key, value) : database.remove(key));
        void database.put(HEADER_KEY, sealHeader({ format, sum }));
      });
    } catch (error) {
      throw await this.#failure(error);
    }
    this.#header = { format, sum };
  }

  async close(): Promise<void> {
    await this.database.close();
    await this.unlock?.();
  }

  async #failure(error: unknown): Promise<StoreError> {
    const cause = await (error as { commitError?: Promise<never> }).commitError?.catch((reason: unknown) => reason);
    // LMDB reports a write that the disk cut short as an I/O error.
    if (statfsSync(this.folder).bavail === 0) return diskFull(this.folder);
    return new StoreError('unavailable', `cannot write to ${this.name}: ${messageOf(cause ?? error)}`);
  }
}
