import type { Socket } from 'node:net';
import type { Link, LinkListener } from '../link.js';
import type { Role, TlsCredentials, TlsPeer, TlsSettings } from '../settings.js';
import { handshake, identify } from './pceps.js';

/** Closing with input unread resets the connection, which can cost the peer our last message. So we let it close first. */
const LINGER_MS = 1000;

/** Finds a vanished peer whose Open turned the dead timer off. */
const TCP_KEEPALIVE_MS = 120_000;

export class SocketLink implements Link {
  readonly #role: Role;
  readonly #credentials: TlsCredentials | undefined;
  #socket: Socket;
  #listener: LinkListener | undefined;
  readonly #onData = (bytes: Buffer): void => this.#listener?.data(bytes);

  constructor(socket: Socket, role: Role, credentials?: TlsCredentials) {
    this.#role = role;
    this.#credentials = credentials;
    this.#socket = socket.setNoDelay(true).setKeepAlive(true, TCP_KEEPALIVE_MS);
    this.#watch(socket);
  }

  get unsent(): number {
    return this.#socket.writableLength;
  }

  get canSecure(): boolean {
    return this.#credentials !== undefined;
  }

  listen(listener: LinkListener): void {
    this.#listener = listener;
    if (this.#socket.destroyed) this.#closed();
    this.#socket.on('data', this.#onData).resume();
  }

  write(bytes: Uint8Array): void {
    if (this.#socket.writable) this.#socket.write(bytes);
  }

  pause(): void {
    this.#socket.pause();
  }

  resume(): void {
    this.#socket.resume();
  }

  secure(settings: TlsSettings, done: (peer: TlsPeer) => void): void {
    this.#socket.off('data', this.#onData).pause();
    this.#upgrade(settings).then(
      (peer) => {
        if (!this.#listener) return;
        done(peer);
        this.#socket.on('data', this.#onData);
      },
      (error: Error & { reason?: string }) => this.#fail(`TLS failed: ${error.reason ?? error.message}`),
    );
  }

  end(): void {
    this.#listener = undefined;
    const socket = this.#socket;
    if (socket.destroyed) return;
    const linger = setTimeout(() => socket.destroy(), LINGER_MS);
    socket
      .once('close', () => clearTimeout(linger))
      .end()
      .resume();
  }

  async #upgrade(settings: TlsSettings): Promise<TlsPeer> {
    if (!this.#credentials) throw new Error('no certificate is configured');
    const secured = await handshake(this.#socket, this.#role, this.#credentials);
    this.#watch((this.#socket = secured));
    return identify(secured, settings);
  }

  #watch(socket: Socket): void {
    socket.on('drain', () => this.#listener?.drained());
    socket.on('error', (error: NodeJS.ErrnoException) =>
      this.#fail(`the connection failed: ${error.code ?? error.message}`),
    );
    socket.on('close', () => this.#closed());
  }

  /** A failed handshake closes the socket before it says why, and that reason is the better one to give. */
  #closed(): void {
    setImmediate(() => this.#fail('the peer closed the connection'));
  }

  #fail(cause: string): void {
    const listener = this.#listener;
    this.#listener = undefined;
    this.#socket.destroy();
    listener?.closed(cause);
  }
}
