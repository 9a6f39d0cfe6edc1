import { expect } from 'vitest';
import { KINDS } from './intents.js';
import { LINK_BANDWIDTH, NODES } from './world.js';

/** Lab routers allocate their own labels from here up. */
const FIRST_LOCAL_LABEL = 24_000;

const storedPaths = ({ store }) =>
  [...store.records].filter(([key]) => key.startsWith('path/')).map(([key, value]) => ({ key, ...JSON.parse(value) }));

/** Each with the CC-ID that has it, if not the path itself. Read from the stored text, not from the engine's account. */
function resourcesOf({ kind, layouts }) {
  return layouts.flatMap(({ design: { nodes, detail } }) => {
    if (kind === 'pcecc') {
      const labels = detail.labelAllocation === 'pce' ? detail.hops.map(({ label }) => label) : [];
      labels[0] = detail.binding?.byPce ? detail.binding.label : undefined;
      return labels.flatMap((label, i) => (label ? [[`label ${label} on ${nodes[i]}`, detail.hops[i].inId]] : []));
    }
    return (kind === 'gmpls' ? detail.lsps : []).flatMap((lsp) =>
      lsp.hops.flatMap(({ label, upstreamLabel }, i) => [
        ...(label ? [[`channel ${label} on ${lsp.links[i]} from ${lsp.nodes[i]}`]] : []),
        ...(upstreamLabel ? [[`channel ${upstreamLabel} on ${lsp.links[i]} from ${lsp.nodes[i + 1]}`]] : []),
      ]),
    );
  });
}

/** Checks, at every instant that could break them, what must hold throughout. Returns the list of what did not. */
export function watch(world) {
  const { net } = world;
  const broken = [];
  const breaks = (what) => broken.push(`${what} (after event ${world.story.length})`);

  const parsed = new Map();
  function nothingIsHeldTwice() {
    const holders = new Map();
    for (const [key, text] of net.store.records) {
      if (!key.startsWith('path/')) continue;
      if (!parsed.has(text)) parsed.set(text, resourcesOf(JSON.parse(text)));
      for (const [resource, holder = key] of parsed.get(text)) {
        if ((holders.get(resource) ?? holder) !== holder) breaks(`${resource} is held twice`);
        holders.set(resource, holder);
      }
    }
  }

  function isStoredBeforeSent({ srp, ccis = [] }) {
    const isStored = (id) => [...net.store.records.values()].some((text) => text.includes(`:${id}`));
    for (const { id } of srp.remove ? [] : ccis) if (!isStored(id)) breaks(`CC-ID ${id} was sent unstored`);
  }

  /** A router that loses its tables may give out its own labels again while its neighbours still use them. */
  const isExcused = (trace) => !world.gentle && trace.hops.some(({ labels }) => labels[0] >= FIRST_LOCAL_LABEL);

  function noPacketGoesAstray() {
    const delivered = new Set();
    for (const node of NODES) {
      for (const { kind, name, destination, path } of net.lab.entries(node)) {
        if (kind !== 'tunnel' || path.kind !== 'push') continue;
        const trace = net.lab.trace(node, name);
        if (trace.outcome === 'delivered') delivered.add(`/pcecc/lsp[name=${name.split('~')[0]}]`);
        const astray =
          trace.outcome === 'looped' || (trace.outcome === 'delivered' && net.addresses.get(trace.at) !== destination);
        if (astray && !isExcused(trace)) breaks(`a packet of ${name} was ${trace.outcome} at ${trace.at}`);
      }
    }
    for (const [path, pairs] of working) {
      const arrives = pairs?.every(([node, peer]) => net.lab.traceIp(node, peer).outcome === 'delivered');
      if (!(arrives ?? delivered.has(path))) breaks(`${path} lost a packet`);
    }
  }

  /** Paths that have been up and must go on working. A native IP path has its two ends to trace from. */
  const working = new Map();
  world.forgive = (path) => working.delete(path);
  world.noteWorking = () => {
    for (const [path, { source, destination }] of world.gentle ? world.intents : []) {
      if (working.has(path) || !/^\/(pcecc|native-ip)/.test(path)) continue;
      const { status, 'in-sync': inSync } = net.get(`${path}/state`);
      const pairs = source.node && [
        [source.node, destination['peer-address']],
        [destination.node, source['peer-address']],
      ];
      if (status === 'up' && inSync) working.set(path, pairs);
    }
  };

  net.lab.observe(noPacketGoesAstray);
  net.wire.tap(({ from, message }) => {
    if (from !== 'pce' || !['initiate', 'update'].includes(message.kind)) return;
    nothingIsHeldTwice();
    message.requests?.forEach(isStoredBeforeSent);
  });
  return broken;
}

const NO_ROOM = /no route|no free label|diverse|no pair|still on routers|no channel|share no/;

/** Once the faults have stopped: each path is up or has no room, and the routers hold that and nothing else. */
export function expectConverged(world) {
  const { net } = world;
  const paths = Object.keys(KINDS).flatMap((list) => net.get(list).map((entry) => ({ list, ...entry })));
  expect(paths.map(({ list, name }) => `${list}[name=${name}]`).sort()).toEqual([...world.intents.keys()].sort());
  const delegated = net.get('/pcecc/delegated-lsp').map((entry) => ({ list: '/pcecc/lsp', ...entry }));
  for (const list of Object.keys(KINDS)) expect(net.get(list.replace(/\w+$/, 'teardown'))).toEqual([]);

  const wanted = { ccIds: [], lsps: [] };
  for (const { list, name, state } of [...paths, ...delegated]) {
    if (state.status !== 'up' || !state['in-sync']) expect(state.reason, `${list} ${name}`).toMatch(NO_ROOM);
    if (!state.route) continue;
    const hops = list === '/pcecc/lsp' ? state.hop : [];
    const instructions = ['bgp-session', 'explicit-route', 'advertisement'].flatMap((each) => state[each] ?? []);
    for (const each of [...hops, ...instructions]) {
      for (const leaf of ['cc-id', 'in-cc-id', 'out-cc-id'])
        if (each[leaf]) wanted.ccIds.push(`${each.node} ${each[leaf]}`);
    }
    for (const lsp of [state, state.protecting])
      if (lsp?.['plsp-id']) wanted.lsps.push(`${state.route[0]} ${lsp['plsp-id']}`);
    if (hops.length > 0) {
      const lsp = net.lab
        .router(state.route[0])
        .lsps()
        .find((report) => report.lsp.plspId === state['plsp-id']);
      expect(net.lab.trace(state.route[0], lsp.lsp.name), name).toMatchObject({
        outcome: 'delivered',
        route: state.route,
      });
    }
  }

  const routers = NODES.map((node) => [node, net.lab.router(node)]);
  const ccIds = routers.flatMap(([node, router]) =>
    router.instructions().flatMap(({ ccis }) => ccis.map(({ id }) => `${node} ${id}`)),
  );
  expect(ccIds.sort()).toEqual(wanted.ccIds.sort());
  const ours = routers.flatMap(([node, router]) =>
    router
      .lsps()
      .flatMap(({ lsp }) =>
        lsp.create || wanted.lsps.includes(`${node} ${lsp.plspId}`) ? `${node} ${lsp.plspId}` : [],
      ),
  );
  expect(ours.sort()).toEqual(wanted.lsps.sort());
  for (const { layouts, key } of storedPaths(net))
    expect(
      layouts.map(({ phase }) => phase),
      key,
    ).toEqual(['active']);
}

/** The controller never books more than a link has, though a router's own RSVP LSP may. */
export function expectNoOverbooking({ net, routersOwn }) {
  for (const { name, state } of net.get('/topology/link')) {
    for (const direction of ['a-to-z', 'z-to-a']) {
      const reserved = Number(state[direction]['reserved-bandwidth']) / 1e9;
      expect(reserved, name).toBeLessThanOrEqual(LINK_BANDWIDTH + routersOwn.size);
    }
  }
}

export function expectEmpty({ net }) {
  expect(net.leftovers()).toEqual([]);
  expect(storedPaths(net)).toEqual([]);
  expect(net.labelsInUse()).toBe(0);
  const free = { 'reserved-bandwidth': '0' };
  for (const { state } of net.get('/topology/link'))
    expect(state).toEqual({ 'a-to-z': free, 'z-to-a': free, 'path-count': 0 });
}
