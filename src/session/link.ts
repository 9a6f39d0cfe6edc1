import type { TlsPeer, TlsSettings } from './settings.js';

export interface LinkListener {
  data(bytes: Uint8Array): void;
  /** Everything that was written has left, after `unsent` had grown. */
  drained(): void;
  /** The last call. It is not made after `end`. */
  closed(cause: string): void;
}

/** A connection as the state machine sees it: a socket, or a test's stand-in. No method calls back before it returns. */
export interface Link {
  /** Bytes that the peer has not taken yet. */
  readonly unsent: number;
  /** Whether there is a certificate to run TLS with. */
  readonly canSecure: boolean;
  /** Starts reading. */
  listen(listener: LinkListener): void;
  write(bytes: Uint8Array): void;
  pause(): void;
  resume(): void;
  /** Runs the TLS handshake and checks who the peer is. A failure closes the link. */
  secure(settings: TlsSettings, done: (peer: TlsPeer) => void): void;
  /** Closes once what was written has left, or soon if the peer does not take it. */
  end(): void;
}
