import type { LinkEntry, NodeEntry, TopologyNews } from '../view.js';

/** The page's copy of the topology. */
export class Network {
  readonly nodes = new Map<string, NodeEntry>();
  readonly links = new Map<string, LinkEntry>();
  revision?: string;

  /** Returns whether anything changed. */
  take({ revision, whole, nodes, links }: TopologyNews): boolean {
    if (revision === this.revision) return false;
    this.revision = revision;
    if (whole) for (const list of [this.nodes, this.links]) list.clear();
    for (const node of nodes) this.nodes.set(node.name, node);
    for (const link of links) this.links.set(link.name, link);
    return true;
  }

  linksOf(node: string): LinkEntry[] {
    return [...this.links.values()].filter(({ a, z }) => a.node === node || z.node === node);
  }

  disconnected(): NodeEntry[] {
    return [...this.nodes.values()].filter(({ state }) => !state?.connected);
  }
}
