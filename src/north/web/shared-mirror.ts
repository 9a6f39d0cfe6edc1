import { setTimeout as sleep } from 'node:timers/promises';
import type { Datastore } from '../../datastore/api.js';
import { Mirror } from './mirror.js';

/** How long the mirror outlives the last request, so that a glance at another tab does not cost a new one. */
export const LINGER_MS = 300_000;
/** A small network is ready within this. A large one is shown while it loads. */
const FILL_WAIT_MS = 300;

/** Keeps a mirror only while someone looks: a controller with no page open does no work for one. */
export class SharedMirror {
  private mirror?: Mirror;
  private expiry?: NodeJS.Timeout;

  constructor(private readonly datastore: Datastore) {}

  /** Throws what the datastore refuses a subscriber with, as on a standby. */
  async get(): Promise<Mirror> {
    if (this.mirror?.failure) this.close();
    const mirror = (this.mirror ??= new Mirror(this.datastore));
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => this.close(), LINGER_MS).unref();
    if (!mirror.hasNetwork || !mirror.hasPaths) await Promise.race([mirror.filled, sleep(FILL_WAIT_MS)]);
    if (mirror.failure) throw mirror.failure;
    return mirror;
  }

  close(): void {
    clearTimeout(this.expiry);
    this.mirror?.close();
    this.mirror = undefined;
  }
}
