import { NODES, REFLECTOR } from './world.js';

function constraints(world, [, , other], { bandwidth = true, diversity = true } = {}) {
  return {
    bandwidth: bandwidth ? String(world.pick([0, 1, 4, 6]) * 1e9) : undefined,
    ...world.pick([{}, {}, { via: [other] }, { 'exclude-node': [other] }, { optimize: 'hops' }]),
    diversity: diversity && world.chance(0.15) ? { group: 'g' } : undefined,
  };
}

const ends = ([source, destination]) => ({ source, destination });

/** For each list of paths, a random entry. `nodes` are its source, its destination and a third node. */
export const KINDS = {
  '/pcecc/lsp': (world, nodes) => ({
    ...ends(nodes),
    'label-allocation': world.chance(0.25) ? 'pcc' : 'pce',
    binding: world.pick([undefined, undefined, {}, { allocation: 'pcc' }]),
    constraints: constraints(world, nodes),
  }),

  '/native-ip/path': (world, nodes, index) => {
    const ecmp = world.chance(0.3);
    const reflector = NODES.at(-1);
    const edge = (side) => ({
      node: nodes[side],
      // An address is its router's own, so a path that moves to another router has another.
      'peer-address': `198.51.100.${index * 10 + NODES.indexOf(nodes[side])}`,
      prefix: [1, 2, 3].filter(() => world.chance(0.6)).map((n) => `172.${16 + index}.${side * 10 + n}.0/24`),
    });
    const reflected = !nodes.slice(0, 2).includes(reflector) && world.chance(0.3);
    return {
      source: edge(0),
      destination: edge(1),
      'route-reflector': reflected ? { node: reflector, 'peer-address': REFLECTOR } : undefined,
      mode: !reflected && world.chance(0.2) ? 'tunnel' : 'raw',
      'route-priority': world.pick([100, 100, 5]),
      ecmp,
      constraints: constraints(world, nodes, { diversity: !ecmp }),
    };
  },

  '/mpls/lsp': (world, nodes) => ({
    ...ends(nodes),
    'setup-type': world.pick(['rsvp-te', 'rsvp-te', 'sr-mpls']),
    constraints: constraints(world, nodes),
  }),

  '/gmpls/lsp': (world, nodes) => ({
    ...ends(nodes),
    switching: 'lsc',
    bidirectional: world.chance(0.3),
    protection: world.chance(0.2) ? {} : undefined,
    constraints: constraints(world, nodes, { bandwidth: false, diversity: false }),
  }),
};
