import { setImmediate } from 'node:timers/promises';
import { StoreError } from './error.js';
import { FORMAT, migrate } from './format.js';
import type { Medium } from './medium.js';
import type { Store, Write } from './store.js';

/** Under LMDB's limit of 1,978. */
const MAX_KEY_BYTES = 1500;
/** Reached only when the medium has stalled. One commit alone may be larger. */
const MAX_WAITING_CHARACTERS = 256 * 1024 * 1024;
/** UTF-8 cannot hold half a surrogate pair. */
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The commits that will share one flush. */
interface Group {
  readonly batch: Map<string, string | undefined>;
  readonly flushed: Promise<void>;
  characters: number;
}

/** Brings the medium up to the current format, and takes it over. */
export async function openStore(medium: Medium): Promise<Store> {
  try {
    await migrate(medium);
  } catch (error) {
    await medium.close();
    throw error;
  }
  return new GroupedStore(medium);
}

class GroupedStore implements Store {
  #waiting?: Group;
  /** Resolves once every commit so far has settled. */
  #settled: Promise<unknown> = Promise.resolve();
  #closed?: Promise<void>;

  constructor(private readonly medium: Medium) {}

  scan(prefix: string): ReturnType<Store['scan']> {
    return this.medium.scan(prefix);
  }

  async commit(writes: readonly Write[]): Promise<void> {
    if (this.#closed) throw new StoreError('unavailable', `${this.medium.name} is closed`);
    writes.forEach(checkWrite);
    const group = (this.#waiting ??= this.#nextGroup());
    if (group.characters > MAX_WAITING_CHARACTERS) {
      throw new StoreError('unavailable', `too many writes are waiting for ${this.medium.name}; try again later`);
    }
    for (const { key, value } of writes) {
      group.batch.set(key, value);
      group.characters += key.length + (value?.length ?? 0);
    }
    await group.flushed;
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#settled.then(() => this.medium.close()));
  }

  #nextGroup(): Group {
    const batch: Group['batch'] = new Map();
    const flushed = this.#settled.then(async () => {
      await setImmediate();
      this.#waiting = undefined;
      if (batch.size > 0) await this.medium.write(batch, FORMAT);
    });
    this.#settled = flushed.catch(() => undefined);
    return { batch, flushed, characters: 0 };
  }
}

export function checkWrite({ key, value = '' }: Write): void {
  const bytes = Buffer.byteLength(key);
  if (bytes === 0 || bytes > MAX_KEY_BYTES) {
    throw new StoreError('invalid', `a key of ${bytes} bytes cannot be stored; the limit is 1 to ${MAX_KEY_BYTES}`);
  }
  if (LONE_SURROGATE.test(key) || LONE_SURROGATE.test(value)) {
    throw new StoreError('invalid', `the record ${JSON.stringify(key)} is not valid Unicode`);
  }
}
