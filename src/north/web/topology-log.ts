import { randomUUID } from 'node:crypto';
import type { LinkEntry, NodeEntry, TopologyNews } from './view.js';

type Stamped<Entry> = Map<string, { readonly entry: Entry; readonly stamp: number }>;

/** The topology, with the time of each entry's last change, so that a page is sent only what it lacks. */
export class TopologyLog {
  private readonly nodes: Stamped<NodeEntry> = new Map();
  private readonly links: Stamped<LinkEntry> = new Map();
  /** A revision of another epoch is of no use: it is from another log, or from before a deletion. */
  private epoch?: string;
  private stamp = 0;

  setNode(name: string, entry: NodeEntry | undefined): void {
    this.set(this.nodes, name, entry);
  }

  setLink(name: string, entry: LinkEntry | undefined): void {
    // When the feed is behind, the leaves of a new link may come in several batches. It cannot be drawn without its ends.
    if (!entry || (entry.a && entry.z)) this.set(this.links, name, entry);
  }

  node(name: string): NodeEntry | undefined {
    return this.nodes.get(name)?.entry;
  }

  since(revision = ''): TopologyNews {
    const [epoch, stamp] = revision.split('.');
    const whole = epoch !== (this.epoch ??= randomUUID());
    const known = whole ? 0 : Number(stamp);
    const changed = <Entry>(list: Stamped<Entry>): Entry[] =>
      known === this.stamp ? [] : [...list.values()].filter((it) => it.stamp > known).map((it) => it.entry);
    return { revision: `${this.epoch}.${this.stamp}`, whole, nodes: changed(this.nodes), links: changed(this.links) };
  }

  private set<Entry>(list: Stamped<Entry>, name: string, entry: Entry | undefined): void {
    if (entry) list.set(name, { entry, stamp: ++this.stamp });
    else if (list.delete(name)) this.epoch = undefined;
  }
}
