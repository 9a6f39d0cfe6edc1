import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** A path in the reference data (RFCs, vectors, topologies, IETF modules), which only the interop suites may need. */
export function reference(...parts) {
  const folder = process.env.PCEGATE_REFERENCE_DIR;
  if (!folder || !existsSync(folder)) throw new Error('set PCEGATE_REFERENCE_DIR to the folder of reference data');
  return resolve(folder, ...parts);
}
