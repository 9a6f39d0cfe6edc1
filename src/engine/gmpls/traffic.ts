import {
  GFP_RATES,
  LSP_ENCODING,
  OTN_SIGNAL,
  SDH_SIGNAL,
  SWITCHING_TYPE,
  type LabelRequest,
  type TrafficParameters,
} from '../../pcep/index.js';
import type { Switching } from '../network/topology.js';
import { toBandwidth } from '../network/wire.js';

/** RFC 3471 §3.1.1. For packets, a G-PID is an EtherType. */
const GPID = { unknown: 0, ethernet: 33, lambda: 37, ipv4: 0x800 };

export const LABEL_REQUESTS: Record<Switching, LabelRequest> = {
  packet: { switchingType: SWITCHING_TYPE.packet, encoding: LSP_ENCODING.packet, gpid: GPID.ipv4 },
  l2sc: { switchingType: SWITCHING_TYPE.layer2, encoding: LSP_ENCODING.ethernet, gpid: GPID.ethernet },
  tdm: { switchingType: SWITCHING_TYPE.tdm, encoding: LSP_ENCODING.sonetSdh, gpid: GPID.unknown },
  'otn-tdm': { switchingType: SWITCHING_TYPE.otnTdm, encoding: LSP_ENCODING.g709Odu, gpid: GPID.unknown },
  lsc: { switchingType: SWITCHING_TYPE.lambda, encoding: LSP_ENCODING.lambda, gpid: GPID.lambda },
};

/** Each signal's type, and how many are concatenated contiguously. */
const SIGNALS = {
  'vc-3': [SDH_SIGNAL.vc3, 0],
  'vc-4': [SDH_SIGNAL.vc4, 0],
  'vc-4-4c': [SDH_SIGNAL.vc4, 4],
  'vc-4-16c': [SDH_SIGNAL.vc4, 16],
  'vc-4-64c': [SDH_SIGNAL.vc4, 64],
  'vc-4-256c': [SDH_SIGNAL.vc4, 256],
  odu0: [OTN_SIGNAL.odu0, 0],
  odu1: [OTN_SIGNAL.odu1, 0],
  odu2: [OTN_SIGNAL.odu2, 0],
  odu2e: [OTN_SIGNAL.odu2e, 0],
  odu3: [OTN_SIGNAL.odu3, 0],
  odu4: [OTN_SIGNAL.odu4, 0],
  'oduflex-cbr': [OTN_SIGNAL.oduFlexCbr, 0],
  'oduflex-gfp': [OTN_SIGNAL.oduFlexGfp, 0],
} as const;

const DEFAULT_MTU = 1500;
/** The header, one VLAN tag and the checksum. */
const FRAME_OVERHEAD = 22;
const FRAME_SWITCHING = 2;

/** One direction's traffic in an operator's terms. Rates are in bits per second. */
interface TrafficOrder {
  readonly signal?: keyof typeof SIGNALS;
  readonly count?: number;
  readonly virtualConcatenation?: boolean;
  readonly rate?: number;
  readonly burst?: number;
  readonly excessRate?: number;
  readonly excessBurst?: number;
  readonly mtu?: number;
  readonly slotWidth?: number;
}

export function trafficParameters(order: TrafficOrder): TrafficParameters | undefined {
  if (order.signal) return signalParameters(order.signal, order);
  if (order.slotWidth) return { kind: 'flexi-grid', m: order.slotWidth };
  return order.rate === undefined ? undefined : ethernetParameters(order.rate, order);
}

function signalParameters(signal: keyof typeof SIGNALS, order: TrafficOrder): TrafficParameters {
  const { count = 1, virtualConcatenation, rate = 0 } = order;
  const [signalType, contiguousComponents] = SIGNALS[signal];
  const common = {
    signalType,
    virtualComponents: virtualConcatenation ? count : 0,
    multiplier: virtualConcatenation ? 1 : count,
  };
  if (signal.startsWith('vc')) {
    const contiguousConcatenation = Math.sign(contiguousComponents);
    return { kind: 'sonet-sdh', ...common, contiguousConcatenation, contiguousComponents, transparency: 0, profile: 0 };
  }
  const rounded = signal === 'oduflex-gfp' ? GFP_RATES.find((allowed) => allowed >= bytesOf(rate)) : undefined;
  return { kind: 'otn-tdm', ...common, bytesPerSecond: rounded ?? bytesOf(rate) };
}

/** A burst must hold the largest frame (RFC 6003 §4.1). */
function ethernetParameters(
  rate: number,
  { mtu = DEFAULT_MTU, excessRate = 0, ...order }: TrafficOrder,
): TrafficParameters {
  const frame = mtu + FRAME_OVERHEAD;
  const { burst = frame, excessBurst = excessRate > 0 ? frame : 0 } = order;
  const profile = {
    index: 0,
    committedRate: bytesOf(rate),
    committedBurst: burst,
    excessRate: bytesOf(excessRate),
    excessBurst,
  };
  return { kind: 'ethernet', switchingGranularity: FRAME_SWITCHING, mtu, profiles: [profile] };
}

/** As the wire will have it, so that the controller and the routers count alike. */
function bytesOf(bitsPerSecond: number): number {
  return Math.fround(toBandwidth(bitsPerSecond).bytesPerSecond);
}
