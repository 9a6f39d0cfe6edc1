import { setTimeout as pause } from 'node:timers/promises';
import type { ICompare, ILeaseKeepAliveResponse } from 'etcd3';
import { messageOf } from '../../base/message-of.js';
import { SECOND } from '../../base/time.js';
import { StoreError } from '../error.js';
import type { Cluster, Request } from './cluster.js';

export const LEADER_KEY = 'leader';

interface Lease {
  readonly id: string;
  readonly seconds: number;
  /** By `performance.now()`. etcd started to count later than this. */
  readonly askedAt: number;
}

/** The rest of the lease is for dropping the PCEP sessions before another controller can be elected. */
const TRUSTED_SHARE = 0.9;
const RENEWALS_PER_LEASE = 10;

/** One spell as the leader. It ends by this process's own clock unless etcd confirms the lease in time. */
export class Term {
  /** The condition of every write: the leader's key is still the one that this term made. */
  readonly fence: ICompare;
  readonly #ended = new AbortController();
  #goodUntil = 0;
  #expiry?: NodeJS.Timeout;

  constructor(
    readonly cluster: Cluster,
    private readonly lease: Lease,
    /** Of the election. No two terms have the same. */
    readonly revision: string,
  ) {
    this.fence = { key: cluster.key(LEADER_KEY), target: 'Create', result: 'Equal', create_revision: revision };
    this.#confirmed(lease.askedAt);
    this.#renew().catch((error: unknown) => this.end(messageOf(error)));
  }

  /** Aborts when the term ends, with a `StoreError` as its reason. */
  get signal(): AbortSignal {
    return this.#ended.signal;
  }

  /** Throws if the term is over. A process that was frozen may get here before its timers fire. */
  check(): void {
    if (performance.now() >= this.#goodUntil) this.#expire();
    this.signal.throwIfAborted();
  }

  /** Returns why the term ended, which may be an earlier cause. */
  end(cause: string): StoreError {
    clearTimeout(this.#expiry);
    this.#ended.abort(new StoreError('deposed', `this controller no longer leads: ${cause}`));
    return this.signal.reason as StoreError;
  }

  /** Lets another controller lead at once. If etcd is out of reach, the lease runs out instead. */
  async resign(): Promise<void> {
    this.end('it resigned');
    const revoke: Request<unknown> = (etcd, options) => etcd.leaseClient.leaseRevoke({ ID: this.lease.id }, options);
    await this.cluster.call(revoke, AbortSignal.timeout(2 * SECOND)).catch(() => undefined);
  }

  async #renew(): Promise<void> {
    const { signal } = this;
    for (;;) {
      await pause((this.lease.seconds * SECOND) / RENEWALS_PER_LEASE, undefined, { signal });
      const { askedAt, TTL } = await this.cluster.call(keepAlive(this.lease.id), signal);
      if (Number(TTL) <= 0) throw this.end('etcd has ended its lease');
      this.check();
      this.#confirmed(askedAt);
      // An operator can force an election by deleting the key, which leaves the lease alive.
      const { entry } = await this.cluster.get(LEADER_KEY, signal);
      if (entry?.create_revision !== this.revision) throw this.end('its key in etcd was removed');
    }
  }

  #confirmed(askedAt: number): void {
    this.#goodUntil = askedAt + this.lease.seconds * SECOND * TRUSTED_SHARE;
    clearTimeout(this.#expiry);
    this.#expiry = setTimeout(() => this.#expire(), this.#goodUntil - performance.now());
  }

  #expire(): void {
    this.end(`etcd did not confirm its lease of ${this.lease.seconds} s in time`);
  }
}

function keepAlive(id: string): Request<ILeaseKeepAliveResponse & { askedAt: number }> {
  return async (etcd, options) => {
    const askedAt = performance.now();
    const stream = await etcd.leaseClient.leaseKeepAlive(options);
    return new Promise((resolve, reject) => {
      stream.on('data', (reply) => resolve({ ...reply, askedAt })).on('error', reject);
      stream.on('end', () => reject(new Error('the lease was not renewed')));
      stream.write({ ID: id });
      stream.end();
    });
  };
}
