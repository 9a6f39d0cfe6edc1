import { declaredLength, HEADER_BYTES } from './messages/header.js';

/** Cuts a TCP stream into messages: `push` each chunk, then call `next` until it gives undefined. */
export class Framer {
  private readonly chunks: Uint8Array[] = [];
  /** How much of the first chunk has been used. */
  private used = 0;
  /** A message that spans chunks is gathered here: first its header, and then all of it. */
  private partial: Uint8Array | undefined;
  private filled = 0;
  private pending = 0;

  /** The bytes that have been pushed and not yet returned. */
  get buffered(): number {
    return this.pending;
  }

  /** The chunk is not copied, so it must not change afterwards. */
  push(chunk: Uint8Array): void {
    if (chunk.length > 0) this.chunks.push(chunk);
    this.pending += chunk.length;
  }

  /** The next whole message, often as a view of its chunk. Throws a DecodeError, now and ever after, at a bad header. */
  next(): Uint8Array | undefined {
    const message = this.partial ? this.gather(this.partial) : this.cut();
    if (message) this.pending -= message.length;
    return message;
  }

  private cut(): Uint8Array | undefined {
    const [chunk] = this.chunks;
    if (!chunk) return undefined;
    const available = chunk.length - this.used;
    const length = available < HEADER_BYTES ? HEADER_BYTES : declaredLength(chunk, this.used);
    if (length <= available) return this.take(chunk, length);
    this.filled = 0;
    return this.gather((this.partial = new Uint8Array(length)));
  }

  private gather(partial: Uint8Array): Uint8Array | undefined {
    while (this.filled < partial.length) {
      const [chunk] = this.chunks;
      if (!chunk) return undefined;
      const piece = this.take(chunk, partial.length - this.filled);
      partial.set(piece, this.filled);
      this.filled += piece.length;
    }
    const length = declaredLength(partial, 0);
    this.partial = length > partial.length ? new Uint8Array(length) : undefined;
    if (!this.partial) return partial;
    this.partial.set(partial);
    return this.gather(this.partial);
  }

  private take(chunk: Uint8Array, atMost: number): Uint8Array {
    const piece = chunk.subarray(this.used, this.used + atMost);
    this.used += piece.length;
    if (this.used === chunk.length) {
      this.chunks.shift();
      this.used = 0;
    }
    return piece;
  }
}
