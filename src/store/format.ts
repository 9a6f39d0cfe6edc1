import { StoreError } from './error.js';
import type { Batch, Medium } from './medium.js';
import type { Store } from './store.js';

/** The writes that turn the records of one format into those of the next. */
type Migration = (records: Pick<Store, 'scan'>) => Promise<Batch>;

/** The first entry will lead from format 1 to 2. Add a store of the old format to test/store/fixtures with each. */
const MIGRATIONS: readonly Migration[] = [];

/** What this release writes. */
export const FORMAT = MIGRATIONS.length + 1;

export function refuseNewer(name: string, format: number): void {
  if (format <= FORMAT) return;
  const problem = `${name} has format ${format}, and this release reads up to format ${FORMAT}`;
  throw new StoreError('newer-format', `${problem}; run a newer pcegate. Nothing was changed`);
}

/** Each step is one atomic write, so an interrupted upgrade carries on at the next start. */
export async function migrate(medium: Medium, migrations = MIGRATIONS): Promise<void> {
  for (const migration of migrations.slice(medium.format - 1)) {
    await medium.write(await migration(medium), medium.format + 1);
  }
}
