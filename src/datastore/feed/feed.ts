import type { Path } from '../../yang/path.js';
import { childOf } from '../../yang/path.js';
import type { DataNode, Schema } from '../../yang/schema.js';
import type { DatastoreLimits } from '../api.js';
import type { RecordChange } from '../backend.js';
import { configChildren } from '../config/records.js';
import type { Query } from '../read/query.js';
import type { Source } from '../read/source.js';
import { ServiceError } from '../service-error.js';
import { Backlog } from './backlog.js';
import { bytesOf } from './batch.js';
import { Channel, type ChannelSource } from './channel.js';
import type { Notification, Subscription, SubscriptionEvent } from './events.js';
import { Watches } from './watches.js';

/** Tells subscribers of changes and notifications, within the limits. */
export class Feed {
  subscribers = 0;
  dropped = 0;
  private readonly watches: Watches;
  private readonly channels = new Set<Channel<unknown>>();
  private readonly hearers = new Set<(notification: Notification, bytes: number) => void>();

  constructor(
    private readonly schema: Schema,
    source: (query: Query) => Source,
    private readonly limits: DatastoreLimits,
  ) {
    this.watches = new Watches(schema, source, limits);
  }

  reserve(): () => void {
    const { subscriptions } = this.limits;
    if (this.subscribers >= subscriptions) {
      throw new ServiceError(
        'resource-exhausted',
        `the limit of ${subscriptions} subscriptions is reached (max-subscriptions)`,
      );
    }
    this.subscribers++;
    let held = true;
    return () => {
      if (held) this.subscribers--;
      held = false;
    };
  }

  subscribe(queries: readonly Query[], updatesOnly: boolean): Subscription<SubscriptionEvent> {
    const backlog = new Backlog(this.limits.subscriberBytes);
    backlog.coalesceAll = !updatesOnly;
    const channel = this.open<SubscriptionEvent>({
      async *opening() {
        for (const [query, membership] of memberships.entries()) {
          const snapshot = await membership?.snapshot();
          if (snapshot && !updatesOnly) for await (const batch of snapshot) yield { kind: 'changes', query, batch };
        }
        backlog.coalesceAll = false;
        yield { kind: 'sync' };
      },
      take: () => backlog.take(),
      release: () => {
        for (const membership of memberships) membership?.leave();
        backlog.clear();
      },
    });
    const memberships = queries.map((query, index) =>
      this.watches.join(query, {
        deliver: (batch, bytes) => {
          backlog.add(index, batch, bytes);
          this.queued(channel, backlog.bytes);
        },
        fail: (error) => channel.close(error),
        get behind() {
          return backlog.behind;
        },
      }),
    );
    return channel;
  }

  notifications(): Subscription<Notification> {
    let waiting: { notification: Notification; bytes: number }[] = [];
    /** Reversed, because `shift` is slow on a long array. */
    let leaving: typeof waiting = [];
    let total = 0;
    const hear = (notification: Notification, bytes: number): void => {
      waiting.push({ notification, bytes });
      this.queued(channel, (total += bytes));
    };
    const channel = this.open<Notification>({
      take: () => {
        if (leaving.length === 0) [leaving, waiting] = [waiting.reverse(), leaving];
        const next = leaving.pop();
        total -= next?.bytes ?? 0;
        return next?.notification;
      },
      release: () => {
        this.hearers.delete(hear);
        waiting.length = leaving.length = 0;
      },
    });
    this.hearers.add(hear);
    return channel;
  }

  notify(notification: Notification): void {
    if (this.hearers.size === 0) return;
    const bytes = bytesOf([], notification.content);
    for (const hear of this.hearers) hear(notification, bytes);
  }

  stateChanged(path: Path): void {
    this.watches.mark(path);
  }

  isWatched(path: Path): boolean {
    return this.watches.covers(path);
  }

  configChanged(changes: readonly RecordChange[]): void {
    if (this.watches.idle) return;
    for (const { path } of changes) {
      const top = path.length === 1 ? childOf(this.schema, path[0]?.member ?? '') : undefined;
      for (const mark of top?.kind === 'container' ? besideLists(top, []) : [path]) this.watches.mark(mark);
    }
  }

  closeAll(error: Error): void {
    for (const channel of this.channels) channel.close(error);
  }

  private open<Event>(source: ChannelSource<Event>): Channel<Event> {
    const unreserve = this.reserve();
    const channel = new Channel({
      ...source,
      release: () => {
        unreserve();
        this.channels.delete(channel);
        source.release();
      },
    });
    this.channels.add(channel);
    return channel;
  }

  private queued(channel: Channel<unknown>, bytes: number): void {
    const { subscriberBytes } = this.limits;
    if (bytes <= subscriberBytes) return channel.wake();
    this.dropped++;
    const message = `the subscriber fell behind by more than the limit of ${subscriberBytes} bytes (max-subscriber-queue); subscribe again`;
    channel.close(new ServiceError('resource-exhausted', message));
  }
}

/** What a top container's own record covers. Marking the container would compare every list and all state in it. */
function besideLists(node: DataNode, parent: Path): Path[] {
  const path = [...parent, { member: node.member }];
  if (node.kind !== 'container') return node.kind === 'list' ? [] : [path];
  return node.presence ? [path] : configChildren(node).flatMap((child) => besideLists(child, path));
}
