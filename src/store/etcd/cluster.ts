import { setTimeout } from 'node:timers/promises';
import { Etcd3, type IKeyValue, type IOptions } from 'etcd3';
import { messageOf } from '../../base/message-of.js';
import { StoreError } from '../error.js';

interface EtcdOptions {
  /** `http://HOST:PORT` or `https://HOST:PORT`, one for each member. */
  readonly urls: readonly string[];
  /** Every key starts with this, so that several networks can share one etcd. */
  readonly prefix: string;
  readonly leaseSeconds: number;
  /** How much of etcd's history to keep. Undefined leaves compaction, which covers all of etcd, to its operator. */
  readonly historySeconds?: number;
  readonly tls?: IOptions['credentials'];
  readonly login?: { readonly username: string; readonly password: string };
}

/** One try at one member, with the deadline to pass on. It must be safe to repeat. */
export type Request<Reply> = (etcd: Etcd3, options: { deadline: number }) => Promise<Reply>;

/** A member that has lost its own leader takes 7 s to say so. Each round of the members waits this much longer. */
const ATTEMPT_MILLISECONDS = 1000;
const MAX_ATTEMPT_MILLISECONDS = 10_000;
const PAUSE_MILLISECONDS = 100;
const PATIENCE_MILLISECONDS = 5000;

/** Answers that every member would give. */
const REFUSAL = /authentication|permission denied|user name is empty|space exceeded|lease not found|compacted/i;

/** The client's own retries would hide from a caller that its request may have been applied twice. */
const ONCE = { execute: (attempt: () => unknown) => attempt() } as never;

/** Talks to one member for as long as it answers, and then to the next. */
export class Cluster {
  readonly name: string;
  #member = 0;
  #client: Etcd3;

  constructor(readonly options: EtcdOptions) {
    this.name = `the store under ${options.prefix} in etcd`;
    this.#client = this.#connect();
  }

  key(name: string): Buffer {
    return Buffer.from(this.options.prefix + name);
  }

  /** Tries until a member answers, or until the signal (by default, a few seconds). */
  async call<Reply>(request: Request<Reply>, signal = AbortSignal.timeout(PATIENCE_MILLISECONDS)): Promise<Reply> {
    const { urls } = this.options;
    let cause = 'no answer';
    for (let attempt = 0; !signal.aborted; attempt++) {
      const client = this.#client;
      const wait = Math.min(ATTEMPT_MILLISECONDS * (1 + Math.floor(attempt / urls.length)), MAX_ATTEMPT_MILLISECONDS);
      try {
        return await request(client, { deadline: Date.now() + wait });
      } catch (error) {
        cause = messageOf(error).replace(/^\d+ [A-Z_]+: |\s*Resolution note:.*/gs, '');
        if (REFUSAL.test(cause)) throw new Refusal(cause);
      }
      if (client === this.#client && !signal.aborted) this.#moveOn();
      await setTimeout(PAUSE_MILLISECONDS);
    }
    if (signal.reason instanceof StoreError) throw signal.reason;
    throw new StoreError('unavailable', `cannot reach etcd at ${urls.join(', ')}: ${cause}`);
  }

  /** A key as the whole cluster agrees it to be now, and the revision that this is. */
  async get(name: string, signal?: AbortSignal): Promise<{ entry?: IKeyValue; revision: string }> {
    const reply = await this.call((etcd, options) => etcd.kv.range({ key: this.key(name) }, options), signal);
    return { entry: reply.kvs[0], revision: reply.header.revision };
  }

  close(): void {
    this.#client.close();
  }

  #moveOn(): void {
    this.#client.close();
    this.#member = (this.#member + 1) % this.options.urls.length;
    this.#client = this.#connect();
  }

  #connect(): Etcd3 {
    const { urls, tls, login } = this.options;
    return new Etcd3({
      hosts: urls.slice(this.#member, this.#member + 1),
      credentials: tls,
      auth: login && { ...login, callOptions: () => ({ deadline: Date.now() + 2 * ATTEMPT_MILLISECONDS }) },
      faultHandling: { global: ONCE, host: () => ONCE },
      grpcOptions: { 'grpc.max_receive_message_length': -1, 'grpc.enable_http_proxy': 0 },
    });
  }
}

/** etcd was reached, and said no. */
export class Refusal extends StoreError {
  constructor(cause: string) {
    super(cause.includes('space exceeded') ? 'full' : 'unavailable', `etcd refused: ${cause}`);
  }
}
