import { OPERATIONAL, PATH_SETUP_TYPE, switchingOf, type StateReport } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import type { LspKind } from '../router-lsps/kind.js';
import { bandwidthClaims, slotClaims } from './claims.js';
import { refusalOf } from './refusal.js';
import { Replies } from './replies.js';
import { reportedSlots } from './reported-circuit.js';
import { reportedRoute } from './reported-route.js';
import { RouterCircuit } from './router-circuit.js';

/** GMPLS LSPs that routers own, and their path requests. */
export function gmplsKind(network: Network): LspKind {
  const { topology } = network;
  const replies = new Replies(network);
  return {
    takes: ({ setupType, entry: { rp, lsp, endpoints, attributes } }) =>
      Boolean(
        lsp?.extendedFlags?.gmpls ?? endpoints?.generalized ?? attributes?.generalizedBandwidth ?? rp?.granularity,
      ) ||
      (rp !== undefined && setupType === PATH_SETUP_TYPE.rsvpTe && attributes?.switchLayer !== undefined),

    refusal: (request) => refusalOf(request, network),
    reply: (request, search) => replies.answer(request, search),
    query: (lsp, demand, _network, own) => new RouterCircuit(network, lsp).query(demand, own),
    hops: (lsp, { route }) => new RouterCircuit(network, lsp).place(route, '').hops,

    held(lsp, _path, hops, bandwidth) {
      const { peer, entry } = lsp;
      const { circuit, holder = '' } = new RouterCircuit(network, lsp);
      const route = reportedRoute(
        topology,
        peer.name,
        { ero: { hops } },
        switchingOf(circuit.labelRequest.switchingType),
      );
      const isReported = !entry.rp && [entry.ero, entry.rro].some((each) => each?.hops === hops);
      if (!isReported)
        return [...bandwidthClaims(circuit, route, bandwidth), ...slotClaims(circuit, route, { holder })];
      const isDown = (entry.lsp?.operational ?? OPERATIONAL.down) === OPERATIONAL.down;
      return [
        ...bandwidthClaims(
          isDown ? { ...circuit, traffic: undefined, reverseTraffic: undefined } : circuit,
          route,
          bandwidth,
        ),
        ...reportedSlots(topology, peer.name, entry as StateReport, holder),
      ];
    },
  };
}
