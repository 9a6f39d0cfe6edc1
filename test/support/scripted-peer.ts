import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { decodeMessage, encodeMessage, Framer, messageKind } from '../../src/pcep/index.js';
import { SocketLink } from '../../src/session/tcp/socket-link.js';

export const KEEPALIVE = '20020004';

/** Keepalive 0; stateful with U and I; path setup types 0, 1 (any depth), 2 and 4 with L and N; GMPLS with R, U and I. */
export const FULL_OPEN = `20010038 01100034 20000001 00100004 00000005
  00220018 00000004 00010204 001a0004 00000100 00010004 00000003 002d0004 00000007`;

export const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

/** Bytes from hexadecimal text with any spacing, from bytes, or from a Message. */
export function bytesOf(data) {
  if (typeof data !== 'string') return data instanceof Uint8Array ? data : encodeMessage(data);
  const digits = data.replace(/\s/g, '');
  if (!/^([0-9a-f]{2})*$/i.test(digits)) throw new Error(`not hexadecimal: ${data}`);
  return Buffer.from(digits, 'hex');
}

/** A PCEP peer with no mind of its own: it sends what the test gives it, and keeps what it gets. */
export class ScriptedPeer {
  /** The bytes of every message so far, keepalives too. */
  received = [];
  closed = false;
  #read = 0;
  #changes = new EventEmitter();
  #wait;

  /** `wait` lets a virtual clock run. Without it, time passes by itself. */
  constructor(link, wait) {
    const framer = new Framer();
    this.link = link;
    this.#wait = wait ?? (() => once(this.#changes, 'change'));
    link.listen({
      data: (chunk) => {
        framer.push(chunk);
        for (let bytes; (bytes = framer.next());) this.received.push(bytes);
        this.#changes.emit('change');
      },
      drained() {},
      closed: () => {
        this.closed = true;
        this.#changes.emit('change');
      },
    });
  }

  /** Takes what `bytesOf` takes, and writes it all at once. */
  send(...parts) {
    this.link.write(Buffer.concat(parts.map(bytesOf)));
  }

  /** Sends an Open and a Keepalive, and returns the other side's Open once it has accepted ours. */
  async open(open = FULL_OPEN) {
    this.send(open, KEEPALIVE);
    await this.until(() => this.received.length >= 2);
    if (messageKind(this.received[1]) !== 'keepalive') throw new Error(`Open refused: ${hexOf(this.received[1])}`);
    return (await this.next()).open;
  }

  /** The bytes of the next message that is not a keepalive. */
  async nextBytes() {
    for (;;) {
      await this.until(() => this.#read < this.received.length);
      const bytes = this.received[this.#read++];
      if (messageKind(bytes) !== 'keepalive') return bytes;
    }
  }

  async nextHex() {
    return hexOf(await this.nextBytes());
  }

  async next() {
    return decodeMessage(await this.nextBytes());
  }

  /** The messages that have come and not been read, without keepalives. It does not wait. */
  take() {
    const unread = this.received.slice(this.#read);
    this.#read = this.received.length;
    return unread.map((bytes) => decodeMessage(bytes)).filter(({ kind }) => kind !== 'keepalive');
  }

  /** Waits until the other side closes, and returns the unread messages. */
  async rest() {
    await this.until(() => this.closed);
    return this.take();
  }

  async until(condition) {
    for (let tries = 0; !condition(); tries++) {
      if (this.closed)
        throw new Error(`the connection closed; the last message was ${hexOf(this.received.at(-1) ?? [])}`);
      await this.#wait(tries);
    }
  }

  close() {
    this.link.end();
  }
}

/** A scripted router on TCP, closed when the test finishes. `localAddress` is its address, such as 127.0.0.2. */
export async function scriptedTcpPeer({ host, port }, localAddress, credentials) {
  const socket = connect({ host, port, localAddress });
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return new ScriptedPeer(new SocketLink(socket, 'pcc', credentials));
}
