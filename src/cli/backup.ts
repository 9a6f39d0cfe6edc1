import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { FileError, readBytes } from '../files/text.js';
import { backupLines, isEmpty, readBackup, restore } from '../store/backup.js';
import { StoreError } from '../store/error.js';
import type { Medium, ReadableMedium } from '../store/medium.js';
import { unwritable } from './errors.js';
import type { Settings } from './settings/table.js';
import { printable } from './terminal.js';

const STANDARD_STREAM = '-';
const OWNER_ONLY = 0o600;
/** A restore is one atomic write, so all of it is in memory. This is several million records. */
const MAX_BACKUP_BYTES = 2 ** 30;
/** A restore keeps the event loop too busy for a short lease, and nobody is waiting to take over. */
const RESTORE_LEASE_SECONDS = 60;

export async function saveBackup(file: string, settings: Settings): Promise<void> {
  const medium = await openForReading(settings);
  try {
    const lines = backupLines(medium, new Date());
    if (file === STANDARD_STREAM) return await pipeline(lines, process.stdout, { end: false });
    if (dirname(resolve(file)) === settings.dataDir && /^(data\.mdb|owner)/.test(basename(file))) {
      throw new FileError(file, 'belongs to the store; choose another name');
    }
    await replaceFile(file, lines);
    console.log(printable(`Saved ${medium.name} to ${file}`));
  } finally {
    await medium.close();
  }
}

export async function restoreBackup(file: string, settings: Settings, force: boolean): Promise<void> {
  const name = file === STANDARD_STREAM ? 'standard input' : file;
  const backup = readBackup(name, await readBytes(file, MAX_BACKUP_BYTES));
  await withExclusiveMedium(settings, async (medium) => {
    if (!force && !(await isEmpty(medium))) throw new Error(`${medium.name} is not empty; --force replaces all of it`);
    await restore(medium, backup);
    console.log(printable(`Restored ${backup.records.size} records to ${medium.name}`));
  });
}

/** An earlier backup of the same name stays whole until the new one is on disk. */
async function replaceFile(file: string, lines: AsyncIterable<string>): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) throw new FileError(file, 'is not a plain file; use "-" for standard output');
  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(Readable.from(lines), createWriteStream(draft, { flags: 'wx', mode: OWNER_ONLY, flush: true }));
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true });
    throw unwritable(file, error);
  }
}

async function openForReading(settings: Settings): Promise<ReadableMedium> {
  if (!settings.etcd) return (await import('../store/lmdb/medium.js')).readLmdb(settings.dataDir);
  const [{ connectEtcd }, { readEtcd }] = await Promise.all([import('./etcd.js'), import('../store/etcd/read.js')]);
  const cluster = await connectEtcd(settings.etcd, settings);
  return readEtcd(cluster).finally(() => cluster.close());
}

async function withExclusiveMedium(settings: Settings, use: (medium: Medium) => Promise<void>): Promise<void> {
  if (!settings.etcd) {
    const medium = await (await import('../store/lmdb/medium.js')).openLmdb(settings.dataDir);
    return use(medium).finally(() => medium.close());
  }
  const { connectEtcd } = await import('./etcd.js');
  const { stand } = await import('../store/etcd/election.js');
  const { openEtcd } = await import('../store/etcd/medium.js');
  const cluster = await connectEtcd(settings.etcd, { ...settings, etcdLease: RESTORE_LEASE_SECONDS });
  const term = await stand(cluster, { name: `a restore on ${hostname()}` });
  if ('name' in term)
    throw new StoreError('in-use', `${cluster.name} is in use by ${term.name}; stop every controller`);
  try {
    await use(await openEtcd(term));
  } finally {
    await term.resign();
    cluster.close();
  }
}
