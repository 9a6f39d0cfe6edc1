import { expect } from 'vitest';
import { TestNetwork, topologyOf } from '../support/network.js';

export const GOLD = '/pcecc/lsp[name=gold]';
export const A_TO_D = { source: 'A', destination: 'D' };
export const SHORT = ['A', 'B', 'D'];
export const LONG = ['A', 'C', 'D'];

/** A to D costs 20 through B, and 40 through C. Every link has 10 Gb/s. */
export function square(nodeFields) {
  const link = (name, metric, delay) => [name, { metric, delay, bandwidth: '10000000000' }];
  return topologyOf(
    [link('A-B', 10, 900), link('B-D', 10, 900), link('A-C', 20, 100), link('C-D', 20, 100)],
    nodeFields,
  );
}

/** The square, with one LSP written. */
export async function withGold(options = {}, lsp = {}) {
  const net = await TestNetwork.start(square(), options);
  await net.put(GOLD, { ...A_TO_D, ...lsp });
  await net.settle();
  return net;
}

/** The LSP is up, and a packet in the routers' own tables takes this route with the labels that `state` shows. */
export function expectCarried(net, route, path = GOLD, name = 'gold') {
  const { state } = net.get(path);
  expect(state).toMatchObject({ status: 'up', route });
  const trace = net.lab.trace(route[0], name);
  expect(trace).toMatchObject({ outcome: 'delivered', route });
  expect(trace.hops.map(({ labels }) => labels)).toEqual(state.hop.slice(1).map((hop) => [hop['in-label']]));
}

/** Traces a packet after every single change to a router's tables, and returns the growing list of those lost. */
export function watchLosses(net, node = 'A', name = 'gold') {
  const losses = [];
  net.lab.observe(() => {
    const trace = net.lab.trace(node, name);
    if (trace.outcome !== 'delivered') losses.push(trace);
  });
  return losses;
}

export function instructionCounts(net) {
  return Object.fromEntries(net.lab.nodes.map((node) => [node, net.lab.router(node).instructions().length]));
}

export function expectEmpty(net) {
  expect(net.leftovers()).toEqual([]);
  expect(net.labelsInUse()).toBe(0);
  expect([...net.store.records.keys()].filter((key) => key.startsWith('path/') && key.endsWith('gold'))).toEqual([]);
}
