import {
  labelRequestOf,
  OPERATIONAL,
  switchingOf,
  type LabelRequest,
  type StateReport,
  type TrafficParameters,
} from '../../pcep/index.js';
import type { SlotClaim } from '../network/claims.js';
import type { Switching, Topology } from '../network/topology.js';
import type { Described } from '../router-lsps/kind.js';
import { slotClaims } from './claims.js';
import type { Circuit } from './model.js';
import { reportedRoute } from './reported-route.js';
import { LABEL_REQUESTS } from './traffic.js';

export const SWITCHING_OF_TRAFFIC: Partial<Record<TrafficParameters['kind'], Switching>> = {
  ethernet: 'l2sc',
  'sonet-sdh': 'tdm',
  'otn-tdm': 'otn-tdm',
  'flexi-grid': 'lsc',
};

/** The circuit that a report or a path request describes. */
export function circuitOf(entry: Described['entry']): Circuit {
  const { rp, lsp, attributes, actual } = entry;
  const { forward, reverse } = attributes?.generalizedBandwidth ?? actual?.generalizedBandwidth ?? {};
  return {
    labelRequest: layerOf(entry, forward),
    bidirectional: (rp?.bidirectional ?? lsp?.extendedFlags?.bidirectional) === true,
    granularity: rp?.granularity ?? lsp?.extendedFlags?.granularity ?? 'label',
    traffic: forward,
    reverseTraffic: reverse,
  };
}

/** In a request, SWITCH-LAYER says what the LSP switches, and the endpoints may differ (RFC 8779 §2.5.2.4). */
function layerOf(
  { rp, endpoints, attributes }: Described['entry'],
  traffic: TrafficParameters | undefined,
): LabelRequest {
  const requested = labelRequestOf(endpoints);
  const layer = attributes?.switchLayer?.layers.find(({ include }) => include);
  if (layer && (rp || !requested))
    return { switchingType: layer.switchingType, encoding: layer.encoding, gpid: requested?.gpid ?? 0 };
  return requested ?? LABEL_REQUESTS[(traffic && SWITCHING_OF_TRAFFIC[traffic.kind]) ?? 'packet'];
}

/** The slots of one reported path. Those of a path that is down are free. */
export function reportedSlots(topology: Topology, headEnd: string, report: StateReport, holder: string): SlotClaim[] {
  if ((report.lsp.operational ?? OPERATIONAL.down) === OPERATIONAL.down) return [];
  const intended = circuitOf(report);
  // While a router changes an LSP's size, its labels are those of the size that it has.
  const { forward = intended.traffic, reverse = intended.reverseTraffic } = report.actual?.generalizedBandwidth ?? {};
  const route = reportedRoute(topology, headEnd, report, switchingOf(intended.labelRequest.switchingType));
  return slotClaims({ ...intended, traffic: forward, reverseTraffic: reverse }, route, { holder });
}
