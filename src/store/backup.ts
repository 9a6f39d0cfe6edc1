/**
 * A backup is JSON lines: a header, one `[key, value]` for each record, and a trailer with the SHA-256 of all before it.
 * It is the same for every medium.
 */
import { createHash } from 'node:crypto';
import { StoreError } from './error.js';
import { refuseNewer } from './format.js';
import { checkWrite } from './grouped-store.js';
import type { Medium, ReadableMedium } from './medium.js';

interface Backup {
  readonly format: number;
  readonly records: ReadonlyMap<string, string>;
}

const VERSION = 1;
const HEADER = /^\{"pcegate-backup":([1-9]\d*),(?:"format":([1-9]\d*),)?/;

export async function* backupLines(medium: ReadableMedium, created: Date): AsyncIterable<string> {
  const hash = createHash('sha256');
  const hashed = (content: unknown): string => {
    const line = `${JSON.stringify(content)}\n`;
    hash.update(line);
    return line;
  };
  yield hashed({ 'pcegate-backup': VERSION, format: medium.format, created });
  for await (const record of medium.scan('')) yield hashed(record);
  yield `${trailer(hash.digest('hex'))}\n`;
}

/** Reads and checks all of a backup. The name is for messages. */
export function readBackup(name: string, bytes: Buffer): Backup {
  const invalid = (problem: string): StoreError => new StoreError('damaged', `${name} ${problem}. Nothing was changed`);
  const hash = createHash('sha256');
  const records = new Map<string, string>();
  let format: number | undefined;
  let complete = false;
  let number = 0;
  for (const text of linesOf(bytes)) {
    number++;
    const line = text.trim();
    if (line === '') continue;
    if (format === undefined) {
      const [, version, digits] = HEADER.exec(line) ?? [];
      if (Number(version) > VERSION) throw new StoreError('newer-format', `${name} needs a newer pcegate`);
      if (digits === undefined) throw invalid('is not a pcegate backup, or is no longer UTF-8');
      format = Number(digits);
      refuseNewer(name, format);
    } else if (complete) {
      throw invalid(`is damaged: line ${number} comes after its end`);
    } else if (line.startsWith('{')) {
      if (line !== trailer(hash.copy().digest('hex'))) throw invalid('is damaged: it does not match its checksum');
      complete = true;
    } else {
      const record = parseRecord(line);
      if (!record) throw invalid(`is damaged: line ${number} is not a record`);
      records.set(...record);
    }
    hash.update(`${line}\n`);
  }
  if (format === undefined) throw invalid('is empty');
  if (!complete) throw invalid('is damaged: its end is missing');
  return { format, records };
}

export async function isEmpty(medium: ReadableMedium): Promise<boolean> {
  for await (const record of medium.scan('')) if (record) return false;
  return true;
}

/** Replaces all that the medium holds, in one write. An older format is migrated when a controller next opens it. */
export async function restore(medium: Medium, { format, records }: Backup): Promise<void> {
  const batch = new Map<string, string | undefined>(records);
  for await (const [key] of medium.scan('')) if (!records.has(key)) batch.set(key, undefined);
  await medium.write(batch, format);
}

/** The whole may be longer than a string can be. */
function* linesOf(bytes: Buffer): Iterable<string> {
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf('\n', start) + 1 || bytes.length;
    yield bytes.toString('utf8', start, end);
    start = end;
  }
}

function trailer(sha256: string): string {
  return JSON.stringify({ sha256 });
}

function parseRecord(line: string): [string, string] | undefined {
  try {
    const [key, value] = JSON.parse(line) as unknown[];
    if (typeof key !== 'string' || typeof value !== 'string') return undefined;
    checkWrite({ key, value });
    return [key, value];
  } catch {
    return undefined;
  }
}
