import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { importTopology } from '../../src/files/topology/import.js';
import { findDiverse, findRoute, Graph, measureRoute } from '../../src/routing/index.js';
import { SAMPLES } from '../files/topology/samples.js';
import { reference } from '../support/reference.js';
import { scratchFile } from '../support/scratch.js';
import { tool } from '../support/tools.js';

const NETWORKS = readdirSync(reference('topologies')).filter((name) => name.endsWith('.graphml'));

const topologyIn = (json) => JSON.parse(json)['pcegate-topology:topology'];

function yanglint(json) {
  const models = ['-p', 'yang', '-p', reference('ietf-yang'), 'yang/pcegate-topology.yang'];
  execFileSync('yanglint', ['-t', 'config', ...models, scratchFile('topology.json', json)]);
}

test('yanglint accepts the example and what each format imports to', () => {
  expect(() => yanglint(readFileSync('examples/abilene.json'))).not.toThrow();
  for (const text of Object.values(SAMPLES)) expect(() => yanglint(importTopology(text, 'f').json)).not.toThrow();
});

describe.each(NETWORKS)('%s', (name) => {
  const path = reference('topologies', name);
  const graphml = readFileSync(path, 'utf8');
  let networkx;
  beforeAll(() => {
    networkx = JSON.parse(execFileSync(tool('python'), ['test/interop/topologies.py', path], { maxBuffer: 2 ** 26 }));
  });

  test.each([
    ['GraphML', () => graphml],
    ['GML', () => readFileSync(path.replace(/graphml$/, 'gml'), 'utf8')],
    ['node-link JSON from networkx', () => JSON.stringify(networkx.nodeLink)],
  ])('as %s, imports to valid data with the nodes and links that networkx reads', (_, text) => {
    const { json } = importTopology(text(), name, { lab: true });
    yanglint(json);
    const { node, link } = topologyIn(json);
    expect(node).toHaveLength(networkx.nodes.length);
    networkx.nodes.forEach(({ label, Latitude, Longitude }, i) => {
      expect([node[i].name, node[i].name.replace(/-\d+$/, '')]).toContain(label.trim());
      const { latitude, longitude } = node[i].location ?? {};
      expect([Number(latitude), Number(longitude)]).toEqual([Latitude ?? NaN, Longitude ?? NaN]);
    });
    const index = (end) => node.findIndex(({ name }) => name === end.node);
    const sorted = (edges) => edges.map(([u, v, speed]) => [Math.min(u, v), Math.max(u, v), speed].join()).sort();
    expect(sorted(link.map(({ a, z, bandwidth }) => [index(a), index(z), bandwidth]))).toEqual(sorted(networkx.edges));
  });

  test('shortest routes and link-diverse pairs cost what networkx says', () => {
    const { node, link } = topologyIn(importTopology(JSON.stringify(networkx.nodeLink), name).json);
    const names = node.map(({ name }) => name);
    const graph = new Graph(
      names,
      link.map(({ name, a, z, metric }) => ({ name, a: a.node, z: z.node, metric })),
    );
    const query = (from, to) => ({ source: names[from], destination: names[to] });
    const cost = ({ route }) => measureRoute(route).metric;
    for (const [from, costs] of Object.entries(networkx.costs)) {
      const ours = Object.keys(costs).map((to) => (to === from ? 0 : cost(findRoute(graph, query(from, to)))));
      expect(ours).toEqual(Object.values(costs));
    }
    for (const [from, to, least] of networkx.pairs) {
      const { placements } = findDiverse(graph, [query(from, to), query(from, to)], 'link');
      expect(placements ? cost(placements[0]) + cost(placements[1]) : null).toBe(least);
    }
  });
});
