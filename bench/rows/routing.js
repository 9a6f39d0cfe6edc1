// Routes between random nodes of Kdl. This row calls the library, since a socket would hide the search.
import assert from 'node:assert/strict';
import Graphology from 'graphology';
import { dijkstra } from 'graphology-shortest-path';
import { findRoute, Graph } from '../../dist/routing/index.js';
import { medians, perSecond, timed } from '../support/figures.js';
import { randomPairs, seededRandom, zooTopology } from '../support/topologies.js';

const BANDWIDTH = 1e9;
const EXCLUDED_GROUP = 1;
/** One link in this many is full, as many have the excluded group, and as many the excluded SRLG. */
const RARITY = 100;

export default async function routing({ scaled, runs }) {
  const topology = zooTopology('Kdl');
  const random = seededRandom();
  const links = topology.link.map(({ name, a, z }) => ({
    name,
    a: a.node,
    z: z.node,
    metric: 1 + random(100),
    adminGroups: random(RARITY) === 0 ? EXCLUDED_GROUP : 0,
    srlgs: [random(RARITY)],
    free: random(RARITY) === 0 ? 0 : 10 * BANDWIDTH,
  }));
  const nodes = topology.node.map(({ name }) => name);
  const graph = new Graph(nodes, links);
  const constraints = { bandwidth: BANDWIDTH, excludeAny: EXCLUDED_GROUP, excludeSrlgs: [0] };
  const freeBandwidth = (arc) => arc.link.free;

  // graphology on the links that meet the constraints is the judge. Pairs that they cut off have no route to time.
  const allowed = links.filter(({ free, adminGroups, srlgs }) => free && !adminGroups && srlgs[0] !== 0);
  const [whole, pruned] = [links, allowed].map((some) => toGraphology(nodes, some));
  const queries = randomPairs(topology, scaled(2000)).flatMap(({ source, destination }) => {
    const query = { source, destination, ...constraints, freeBandwidth };
    const [found, expected] = [findRoute(graph, query), dijkstra.bidirectional(pruned, source, destination)];
    assert.equal(
      found.route?.reduce((sum, { metric }) => sum + metric, 0),
      expected ? costOf(pruned, expected) : undefined,
    );
    return expected ? [query] : [];
  });

  const rateOf = (search) => async () => ({
    rate: perSecond(queries.length, await timed(() => assert(queries.every(search)))),
  });
  const [ours, theirs] = await medians(
    3 * runs,
    rateOf((query) => findRoute(graph, query).found),
    rateOf(({ source, destination }) => dijkstra.bidirectional(whole, source, destination)),
  );
  const beside = "graphology's bidirectional Dijkstra";
  return [{ what: 'constrained', unit: 'routes/s', value: ours.rate, baseline: theirs.rate, beside, atLeast: 3 }];
}

/** Parallel links become the cheapest of them, since graphology is faster on a simple graph. */
function toGraphology(nodes, links) {
  const graph = new Graphology.UndirectedGraph();
  for (const node of nodes) graph.addNode(node);
  for (const { a, z, metric } of links) {
    graph.updateEdge(a, z, ({ weight = Infinity }) => ({ weight: Math.min(weight, metric) }));
  }
  return graph;
}

function costOf(graph, nodes) {
  return nodes.slice(1).reduce((sum, node, index) => sum + graph.getEdgeAttribute(nodes[index], node, 'weight'), 0);
}
