import { PROTECTION_TYPE } from '../engine/beneath.js';
import { multiplexKindOf } from '../engine/gmpls/circuit.js';
import { GMPLS } from '../engine/gmpls/gmpls.js';
import type { Circuit, CircuitLsp, GmplsDetail, GmplsIntent } from '../engine/gmpls/model.js';
import { LABEL_REQUESTS, trafficParameters } from '../engine/gmpls/traffic.js';
import { channelOf, slotNumbers } from '../engine/gmpls/usage.js';
import type { Network } from '../engine/network/network.js';
import type { Path } from '../engine/paths/path.js';
import { entriesOf } from '../yang/data.js';
import type { Binding, BindingContext } from './binding.js';
import type {
  GmplsLsp,
  GmplsView,
  GmplsLspState,
  RenderedCircuitState,
  TrafficFields,
} from './generated/pcegate-gmpls.js';
import { intentOf, renderRoute, renderState } from './path.js';
import { printable } from './router-text.js';
import { bindPathList } from './technology.js';

const PROTECTION_TYPES = {
  'one-plus-one': PROTECTION_TYPE.onePlusOneUnidirectional,
  'one-plus-one-bidirectional': PROTECTION_TYPE.onePlusOneBidirectional,
  'one-to-one': PROTECTION_TYPE.oneToN,
};

export function bindGmpls(context: BindingContext): Binding {
  const render = (path: Path<GmplsIntent, GmplsDetail>): GmplsLspState => renderLsp(context.engine.network, path);
  const mapping = { technology: GMPLS, list: 'lsp', toIntent, render };
  const { root, entries, teardown, apply } = bindPathList(context, mapping);
  const state: GmplsView = { lsp: entries, teardown };
  return { root, state, apply };
}

function toIntent(lsp: GmplsLsp, revision: string): GmplsIntent {
  const { channel, protection } = lsp;
  return intentOf(lsp, revision, {
    circuit: toCircuit(lsp),
    labelRules: channel === undefined ? undefined : { tunable: ({ n }) => n === channel },
    excludedLsps: [...entriesOf(lsp['exclude-lsp'])],
    protection: protection && { type: PROTECTION_TYPES[protection.type], diversity: protection.diversity },
  });
}

function toCircuit(lsp: GmplsLsp): Circuit {
  const usual = LABEL_REQUESTS[lsp.switching];
  const { encoding = usual.encoding, gpid = usual.gpid, bidirectional, granularity } = lsp;
  const rate = lsp.switching === 'l2sc' ? lsp.constraints.bandwidth : undefined;
  return {
    labelRequest: { ...usual, encoding, gpid },
    bidirectional,
    granularity,
    traffic: toTraffic({ rate, ...lsp.traffic }),
    reverseTraffic: toTraffic(lsp['reverse-traffic']),
    sourceInterfaceId: lsp['source-interface-id'],
    destinationInterfaceId: lsp['destination-interface-id'],
  };
}

function toTraffic(traffic: TrafficFields = {}): Circuit['traffic'] {
  const { signal, count, rate, burst, mtu } = traffic;
  return trafficParameters({
    signal,
    count,
    virtualConcatenation: traffic['virtual-concatenation'],
    rate: rate === undefined ? undefined : Number(rate),
    burst,
    excessRate: Number(traffic['excess-rate'] ?? 0),
    excessBurst: traffic['excess-burst'],
    mtu,
    slotWidth: traffic['slot-width'],
  });
}

function renderLsp(network: Network, path: Path<GmplsIntent, GmplsDetail>): GmplsLspState {
  const state = renderState(network, path);
  if (!path.shown) return state;
  const { circuit, lsps } = path.shown.design.detail;
  const [working, protecting] = lsps;
  return {
    ...state,
    ...(working && renderCircuit(network, circuit, working)),
    protecting: protecting && { ...renderRoute(network, protecting), ...renderCircuit(network, circuit, protecting) },
  };
}

function renderCircuit({ peers, topology }: Network, circuit: Circuit, lsp: CircuitLsp): RenderedCircuitState {
  const { name, nodes, links, hops } = lsp;
  return {
    'symbolic-name': printable(name),
    'plsp-id': peers.ofNode(nodes[0] ?? '')?.lsps.named(name)?.plspId,
    channel: multiplexKindOf(circuit) === 'spectrum' ? channelOf(hops[0]) : undefined,
    hop: hops.map((hop, i) => {
      const [slot, upstream] = slotNumbers(circuit, hop, topology.links.get(links[i] ?? '')?.multiplex);
      const labels = { label: hop.label, 'upstream-label': hop.upstreamLabel, slot, 'upstream-slot': upstream };
      return { node: nodes[i] ?? '', link: links[i], ...labels };
    }),
  };
}
