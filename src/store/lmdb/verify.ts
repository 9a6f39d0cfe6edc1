import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { StoreError, damaged } from '../error.js';
import { refuseNewer } from '../format.js';
import type { Verdict } from './inspect.js';
import { dataFile, storeName } from './layout.js';

/** By way of the package's root, so that it is also found when this module runs from source. */
const INSPECT = fileURLToPath(new URL('../../../dist/store/lmdb/inspect.js', import.meta.url));
/** A damaged tree can have a loop. A whole one is read some fifty times as fast as this. */
const PATIENCE = { milliseconds: 30_000, bytesPerMillisecond: 1000 };
/** How LMDB ends when it follows a bad page. */
const CRASHES = new Set(['SIGSEGV', 'SIGBUS', 'SIGABRT', 'SIGFPE', 'SIGILL', 'SIGTRAP']);

/** Throws unless this process can safely open the store. Never writes to its data. */
export async function verify(folder: string): Promise<void> {
  const [file, name] = [dataFile(folder), storeName(folder)];
  accessSync(file, constants.R_OK);
  const { size } = statSync(file);
  const timeout = PATIENCE.milliseconds + Math.ceil(size / PATIENCE.bytesPerMillisecond);
  const verdict = await new Promise<Verdict>((resolve, reject) => {
    if (size === 0) return resolve({ problem: 'data.mdb is empty' });
    execFile(process.execPath, [INSPECT, file], { timeout }, (error, output) => {
      if (!error) resolve(JSON.parse(output) as Verdict);
      else if (error.killed || CRASHES.has(error.signal ?? '')) resolve({ problem: 'LMDB cannot read data.mdb' });
      else reject(new StoreError('unavailable', `cannot check ${name}: ${error.signal ?? error.message}`));
    });
  });
  if ('problem' in verdict) throw damaged(name, verdict.problem);
  refuseNewer(name, verdict.format);
}
