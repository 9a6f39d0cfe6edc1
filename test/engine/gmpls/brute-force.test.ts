import { expect, it } from 'vitest';
import { seededRandom, topologyOf } from '../../support/network.js';
import { dwdm, recordedLabels, start } from './optical.js';

const NODES = ['A', 'B', 'C', 'D', 'E'];
const ORDERS = 10;

/** Every route without a loop, as steps that each have a link, the node that they leave and the one that they reach. */
function allRoutes(links, from, to, visited = [from]) {
  if (from === to) return [[]];
  return links
    .flatMap((link) => [
      { link, from: link.a.node, to: link.z.node },
      { link, from: link.z.node, to: link.a.node },
    ])
    .filter((step) => step.from === from && !visited.includes(step.to))
    .flatMap((step) => allRoutes(links, step.to, to, [...visited, step.to]).map((rest) => [step, ...rest]));
}

/** What channel `n` would take on a route: a key for each channel, or each slice of width `m`, in each direction. */
function keysOf(route, n, m, bidirectional) {
  const units = m ? Array.from({ length: 2 * m }, (_, i) => n - m + i) : [n];
  const within = route.every(
    ({ link: { channels } }) => n - (m ?? 0) >= channels.first && n + (m ?? 0) <= channels.last,
  );
  const ways = route.flatMap(({ link, from, to }) =>
    (bidirectional ? [from, to] : [from]).map((node) => `${link.name} ${node}`),
  );
  return within ? ways.flatMap((way) => units.map((unit) => `${way} ${unit}`)) : undefined;
}

it.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'agrees with brute force on route and wavelength, on random graph %i',
  async (seed) => {
    const random = seededRandom(seed);
    const pick = (count) => Math.floor(random() * count);
    const flexible = seed % 2 === 0;
    const pairs = NODES.flatMap((a, i) =>
      NODES.slice(i + 1).flatMap((z, j) => (j === 0 || pick(2) ? `${a}-${z}` : [])),
    );
    const grid = () => (flexible ? dwdm(pick(3) - 2, 4 + pick(4), '6.25') : dwdm(pick(2) - 1, pick(2)));
    const topology = topologyOf(pairs.map((name) => [name, { ...grid(), metric: 1 + pick(9) }]));
    const net = await start(topology, { record: false });
    const taken = new Set();

    for (let order = 0; order < ORDERS; order++) {
      const from = pick(NODES.length);
      const [source, destination] = [NODES[from], NODES[(from + 1 + pick(NODES.length - 1)) % NODES.length]];
      const [m, bidirectional] = [flexible ? 1 + pick(3) : undefined, pick(2) === 0];
      const choices = allRoutes(topology.link, source, destination).flatMap((route) => {
        const n = Array.from({ length: 12 }, (_, i) => i - 3).find((each) =>
          keysOf(route, each, m, bidirectional)?.every((key) => !taken.has(key)),
        );
        return n === undefined ? [] : { route, n, metric: route.reduce((sum, { link }) => sum + link.metric, 0) };
      });
      const state = await net.order(`lsp${order}`, {
        source,
        destination,
        bidirectional,
        traffic: { 'slot-width': m },
      });
      expect(state.status).toBe(choices.length > 0 ? 'up' : 'failed');
      if (choices.length === 0) continue;
      const chosen = choices.find(({ route }) => String(route.map(({ link }) => link.name)) === String(state.link));
      expect([chosen.metric, state.channel]).toEqual([Math.min(...choices.map(({ metric }) => metric)), chosen.n]);
      for (const key of keysOf(chosen.route, chosen.n, m, bidirectional)) taken.add(key);
    }
    const labels = recordedLabels(net);
    expect(new Set(labels).size).toBe(labels.length);
    expect(Object.values(net.inUse()).flat()).toHaveLength(taken.size);
  },
);
