import { encodeMessage, messageKind, type ErrorMessage, type Message } from '../../pcep/index.js';
import type { Clock } from '../clock.js';
import { emptyStatistics, OTHER_ERRORS, type Direction, type Tap } from '../info.js';
import type { Link } from '../link.js';
import { codesOf } from './wording.js';

/** A peer could otherwise make us count 65,536 different errors. */
const MAX_ERROR_CODES = 64;

/** Counts what passes over a link, and joins the messages of one turn into one write. */
export class Wire {
  readonly statistics = emptyStatistics();
  tap: Tap | undefined;
  lastSent = 0;
  readonly #link: Link;
  readonly #clock: Clock;
  readonly #flushed: () => void;
  #queue: Uint8Array[] = [];
  #queuedBytes = 0;
  #errorCodes = 0;

  constructor(link: Link, clock: Clock, flushed: () => void) {
    this.#link = link;
    this.#clock = clock;
    this.#flushed = flushed;
  }

  get unsent(): number {
    return this.#queuedBytes + this.#link.unsent;
  }

  send(message: Message): void {
    this.sendEncoded(encodeMessage(message));
    if (message.kind === 'error') this.countErrors('sent', message);
  }

  sendEncoded(bytes: Uint8Array): void {
    this.count('sent', bytes);
    this.#queuedBytes += bytes.length;
    if (this.#queue.push(bytes) === 1) this.#clock.after(0, () => this.flush());
  }

  flush(): void {
    if (this.#queue.length === 0) return;
    this.#link.write(Buffer.concat(this.#queue, this.#queuedBytes));
    this.#queue = [];
    this.#queuedBytes = 0;
    this.lastSent = this.#clock.now();
    this.#flushed();
  }

  count(direction: Direction, bytes: Uint8Array): void {
    const tally = this.statistics[direction];
    const type = messageKind(bytes) === 'unknown' ? 0 : (bytes[1] ?? 0);
    tally.messages[type] = (tally.messages[type] ?? 0) + 1;
    tally.bytes += bytes.length;
    this.tap?.(direction, bytes);
  }

  countErrors(direction: Direction, message: ErrorMessage): void {
    const { errors } = this.statistics[direction];
    for (const { type, value } of codesOf(message)) {
      let key = `${type}/${value}`;
      if (!(key in errors) && ++this.#errorCodes > MAX_ERROR_CODES) key = OTHER_ERRORS;
      errors[key] = (errors[key] ?? 0) + 1;
    }
  }
}
