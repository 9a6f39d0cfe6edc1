import { SYSTEM } from '../../datastore/access/principal.js';
import type { Datastore } from '../../datastore/api.js';
import type { Batch, Subscription, SubscriptionEvent } from '../../datastore/feed/events.js';
import type { Query } from '../../datastore/read/query.js';
import type { EntryKey } from '../../yang/data.js';
import { LINKS, NODES, pathLists, queryOf, SESSIONS, type ListName } from './lists.js';
import { MirroredList } from './mirrored-list.js';
import { PATH_LEAVES, pathListing, SESSION_LEAVES, sessionListing } from './rows.js';
import { Table } from './table.js';
import { TopologyLog } from './topology-log.js';
import type { LinkEntry, NodeEntry, PathEntry, PathRow, SessionEntry, SessionRow } from './view.js';

interface Follower {
  readonly query: Query;
  readonly list: { apply(batch: Batch): void };
}

/**
 * The few leaves that the map and the tables show, kept up to date from the change feed. All open pages share it, so
 * the controller's work follows what changes, and not the size of the network or the number of viewers.
 */
export class Mirror {
  readonly topology = new TopologyLog();
  readonly paths = new Table<PathRow>();
  readonly sessions = new Table<SessionRow>();
  hasNetwork = false;
  hasPaths = false;
  /** Resolves once it has all, or has failed. */
  readonly filled: Promise<unknown>;
  /** Why it no longer follows the datastore. */
  failure?: Error;
  private readonly subscriptions: Subscription<SubscriptionEvent>[] = [];

  constructor(private readonly datastore: Datastore) {
    const { topology, paths, sessions } = this;
    const network = [
      this.follower<NodeEntry>(NODES, [], (name, entry) => topology.setNode(name, entry)),
      this.follower<LinkEntry>(LINKS, [], (name, entry) => topology.setLink(name, entry)),
      this.follower<SessionEntry>(SESSIONS, SESSION_LEAVES, (address, entry) =>
        sessions.set(address, entry && sessionListing(entry)),
      ),
    ];
    const ofPaths = pathLists(datastore.schema).map((list, index) =>
      this.follower<PathEntry>(list, PATH_LEAVES, (key, entry) =>
        paths.set(`${index} ${key}`, entry && pathListing(list, entry)),
      ),
    );
    // Apart, so that the map does not wait for a great many paths.
    this.filled = Promise.all([
      this.follow(network).then(() => (this.hasNetwork = true)),
      this.follow(ofPaths).then(() => (this.hasPaths = true)),
    ]);
  }

  close(): void {
    for (const subscription of this.subscriptions) subscription.close();
  }

  private follower<Entry>(
    name: ListName,
    leaves: readonly string[],
    observer: (key: EntryKey, entry: Entry | undefined) => void,
  ): Follower {
    return { query: queryOf(this.datastore.schema, name, leaves), list: new MirroredList(observer) };
  }

  /** Resolves once the current values are in, and goes on applying changes. */
  private follow(followers: readonly Follower[]): Promise<void> {
    const run = async (synchronized: () => void): Promise<void> => {
      const queries = followers.map(({ query }) => query);
      const subscription = this.datastore.subscribe(SYSTEM, queries);
      this.subscriptions.push(subscription);
      for await (const event of subscription) {
        if (event.kind === 'sync') synchronized();
        else followers[event.query]?.list.apply(event.batch);
      }
    };
    return new Promise((resolve) => {
      run(resolve).catch((error: Error) => {
        this.failure ??= error;
        this.close();
        resolve();
      });
    });
  }
}
