const MEMORY_TLS = { version: 'TLSv1.3', cipher: '', subject: '', issuer: '', altNames: '', fingerprint: '' };

/** One end of a connection in memory. What is written arrives in order after a delay, unless the reader holds it up. */
class MemoryLink {
  canSecure = true;
  other;
  /** Sees each write. */
  onWrite;
  #clock;
  #delay;
  #listener;
  /** What has arrived and not been read: bytes, or the cause of the close. */
  #arrived = [];
  #holds = new Set();
  #gone = false;
  #cut = false;

  constructor(clock, delay) {
    this.#clock = clock;
    this.#delay = delay;
  }

  get gone() {
    return this.#gone;
  }

  get unsent() {
    return this.other.#arrived.reduce((sum, item) => sum + (typeof item === 'string' ? 0 : item.length), 0);
  }

  listen(listener) {
    this.#listener = listener;
    this.#readSoon();
  }

  write(bytes) {
    if (this.#gone || this.#cut) return;
    this.onWrite?.(bytes);
    this.other.#arrive(bytes);
  }

  pause(why = 'paused') {
    this.#holds.add(why);
  }

  resume(why = 'paused') {
    this.#holds.delete(why);
    this.#readSoon();
  }

  /** Nothing is encrypted, and the handshake always succeeds. It ends before anything written later arrives. */
  secure(_settings, done) {
    this.#clock.after(this.#delay, () => this.#gone || done(MEMORY_TLS));
  }

  end() {
    if (!this.#gone) this.other.#arrive('the peer closed the connection');
    this.#gone = true;
    this.#arrived = [];
  }

  /** This end loses what was on its way to it, and sees the connection fail. */
  cut() {
    this.#cut = true;
    this.#arrived = ['the connection failed: ECONNRESET'];
    this.#holds.clear();
    this.#readSoon();
  }

  #arrive(item) {
    this.#clock.after(this.#delay, () => {
      if (this.#gone || this.#cut) return;
      this.#arrived.push(item);
      this.#read();
    });
  }

  #readSoon() {
    if (this.#arrived.length === 0) return;
    this.#clock.after(0, () => {
      this.#read();
      if (!this.other.#gone && this.#arrived.length === 0) this.other.#listener?.drained();
    });
  }

  #read() {
    while (this.#listener && this.#holds.size === 0 && !this.#gone && this.#arrived.length > 0) {
      const item = this.#arrived.shift();
      this.#gone = typeof item === 'string';
      if (this.#gone) this.#listener.closed(item);
      else this.#listener.data(item);
    }
  }
}

/** The two ends of a new connection. */
export function linkPair(clock, delay) {
  const [a, b] = [new MemoryLink(clock, delay), new MemoryLink(clock, delay)];
  [a.other, b.other] = [b, a];
  return [a, b];
}
