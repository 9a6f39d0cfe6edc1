import { AttributeReader } from './attributes.js';
import { endsOf, joinDirections, type Drawn } from './directions.js';
import { nameUniquely } from './names.js';
import { DECIMAL_POINT } from './numbers.js';
import { Malformed, quote, type Sketch } from './sketch.js';
import type { Note, Topology, TopologyNode } from './topology.js';

/** Turns what a file says into nodes and links that the model accepts, but for missing router IDs. */
export function buildTopology(sketch: Sketch, note: Note): Topology {
  if (sketch.nodes.length === 0) throw new Malformed('there are no nodes or links in it');
  const reader = new AttributeReader(sketch.marks ?? DECIMAL_POINT, note);
  const nodes = readNodes(sketch, reader);
  for (const { name } of nameUniquely([...nodes.values()]))
    note('renamed nodes whose names were repeated or not valid', name);

  const drawn = sketch.edges.flatMap((edge): Drawn[] => {
    const nodeOf = (id: string): TopologyNode => {
      const node = nodes.get(id);
      if (!node) throw new Malformed(`the link ends at ${quote(id)}, but no node has that id`, edge.entry.place);
      return node;
    };
    const link = reader.link(edge.entry, nodeOf(edge.source), nodeOf(edge.target));
    if (edge.source !== edge.target) return [{ edge, link }];
    note('left out links from a node to itself', link.a.node);
    return [];
  });
  const links = joinDirections(drawn, note);
  const unnamed = new Set(links.filter(({ name }) => !name));
  for (const link of unnamed) link.name = endsOf(link);
  for (const link of nameUniquely(links)) {
    if (!unnamed.has(link)) note('renamed links whose names were repeated or not valid', link.name);
  }
  for (const link of links) {
    if (link.delay === undefined)
      note('found no delay, distance or coordinates for links, so their delay counts as 0', link.name);
  }
  return { node: [...nodes.values()], link: links };
}

function readNodes(sketch: Sketch, reader: AttributeReader): Map<string, TopologyNode> {
  const nodes = new Map<string, TopologyNode>();
  const routerIds = new Set<string | undefined>();
  for (const { id, entry } of sketch.nodes) {
    if (nodes.has(id)) throw new Malformed(`a second node has the id ${quote(id)}`, entry.place);
    const node = reader.node(entry, entry.text('name', 'label', 'hostname') ?? id);
    const routerId = node['router-id'];
    if (routerId && routerIds.has(routerId))
      throw new Malformed(`a second node has the router ID ${routerId}`, entry.place);
    routerIds.add(routerId);
    nodes.set(id, node);
  }
  return nodes;
}
