/** What one call keeps in memory. */
export interface Holding {
  /** The client has yet to send the rest of these bytes, or to read them. If it is too slow, the call is dropped. */
  awaitClient(bytes: number): void;
  /** It is our turn: the bytes still count, but the call is not dropped for them. */
  keep(): void;
  release(): void;
}

interface Share {
  bytes: number;
  readonly drop: (reason: string) => void;
}

export const DEFAULT_MAX_REQUEST_BYTES = 64 * 1024 * 1024;
const DEFAULT_LIMIT = 4 * DEFAULT_MAX_REQUEST_BYTES;
/** A call this small goes on even while large ones, which are being served, take all the room. */
const SMALL_BYTES = 64 * 1024;

/**
 * The memory of all requests and unread replies together. When it runs out, the calls that have kept us waiting longest
 * are dropped. Refusing the newest instead would let one stalled client shut out all others.
 */
export class Buffers {
  /** Longest silent first. */
  readonly #awaited = new Set<Share>();
  #total = 0;

  constructor(private readonly limit = DEFAULT_LIMIT) {}

  /** `drop` must free what the call holds. */
  open(drop: Share['drop']): Holding {
    const share = { bytes: 0, drop };
    return {
      awaitClient: (bytes) => this.#await(share, bytes),
      keep: () => void this.#awaited.delete(share),
      release: () => this.#release(share),
    };
  }

  #await(share: Share, bytes: number): void {
    this.#release(share);
    this.#total += share.bytes = bytes;
    this.#awaited.add(share);
    for (const oldest of this.#total > this.limit ? this.#awaited : []) {
      if (oldest === share && bytes <= SMALL_BYTES) return;
      this.#release(oldest);
      oldest.drop(`requests and unread replies are at the limit of ${this.limit} bytes (max-buffered-size); try again`);
      if (this.#total <= this.limit) return;
    }
  }

  #release(share: Share): void {
    this.#awaited.delete(share);
    this.#total -= share.bytes;
    share.bytes = 0;
  }
}

export function requestTooLarge(limit: number): string {
  return `the request is over the limit of ${limit} bytes (max-request-size)`;
}
