import { Pacer } from '../read/paced.js';
import type { Subscription } from './events.js';

export interface ChannelSource<Event> {
  /** Events that come before all others. */
  readonly opening?: () => AsyncIterable<Event>;
  /** The next waiting event, if any. */
  readonly take: () => Event | undefined;
  /** Called once, when the channel ends for any reason. */
  readonly release: () => void;
}

/** Hands events to one subscriber as it asks for them. */
export class Channel<Event> implements Subscription<Event> {
  private ended = false;
  private error?: Error;
  private resume?: () => void;

  constructor(private readonly source: ChannelSource<Event>) {}

  /** There is something to take. */
  wake(): void {
    this.resume?.();
    this.resume = undefined;
  }

  close(error?: Error): void {
    if (this.ended) return;
    this.ended = true;
    this.error = error;
    this.source.release();
    this.wake();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Event> {
    try {
      for await (const event of this.source.opening?.() ?? []) {
        if (this.ended) break;
        yield event;
      }
      let pacer = new Pacer();
      while (!this.ended) {
        const event = this.source.take();
        if (event === undefined) {
          await new Promise<void>((resolve) => (this.resume = resolve));
          pacer = new Pacer();
        } else yield event;
        if (pacer.due) await pacer.rest();
      }
      if (this.error) throw this.error;
    } finally {
      this.close();
    }
  }
}
