import { switchingOf, type Multiplex, type TrafficParameters } from '../../pcep/index.js';
import type { Switching } from '../network/topology.js';
import { toBitsPerSecond } from '../network/wire.js';
import type { Circuit, GmplsDetail, HopLabels } from './model.js';

const MULTIPLEXES: Partial<Record<Switching, Multiplex['kind']>> = { tdm: 'sdh', 'otn-tdm': 'otn', lsc: 'spectrum' };

/** Undefined for packets and frames, whose labels the routers choose. */
export function multiplexKindOf({ labelRequest }: Circuit): Multiplex['kind'] | undefined {
  return MULTIPLEXES[switchingOf(labelRequest.switchingType) ?? 'packet'];
}

/** One way in which a circuit's traffic flows. */
export interface Flow {
  readonly upstream: boolean;
  readonly traffic: TrafficParameters | undefined;
  /** Where a hop has its label. */
  readonly key: keyof HopLabels;
}

export function flowsOf({ bidirectional, traffic, reverseTraffic = traffic }: Circuit): Flow[] {
  const downstream: Flow = { upstream: false, traffic, key: 'label' };
  return bidirectional ? [downstream, { upstream: true, traffic: reverseTraffic, key: 'upstreamLabel' }] : [downstream];
}

/** What a flow reserves, in bits per second. Of Ethernet traffic, only the committed rate is promised. */
export function bandwidthOf({ traffic }: Flow, plainBandwidth = 0): number {
  if (traffic?.kind !== 'ethernet') return plainBandwidth;
  return traffic.profiles.reduce((sum, { committedRate }) => sum + toBitsPerSecond(committedRate), 0);
}

/** What a PCUpd cannot change. `index` is 0 for the working LSP and 1 for the protecting one. */
export function identityOf(
  {
    endpoints,
    circuit,
    protection,
  }: Pick<GmplsDetail, 'circuit' | 'protection'> & { readonly endpoints: Partial<GmplsDetail['endpoints']> },
  index: number,
): string {
  const { labelRequest, bidirectional, sourceInterfaceId, destinationInterfaceId } = circuit;
  const ends = [endpoints.source, sourceInterfaceId, endpoints.destination, destinationInterfaceId];
  const { switchingType, encoding, gpid } = labelRequest;
  return [...ends, switchingType, encoding, gpid, bidirectional, protection, index].join(' ');
}

export function toHex(label: Uint8Array): string {
  return Buffer.from(label).toString('hex');
}

export function fromHex(label: string): Uint8Array {
  return Buffer.from(label, 'hex');
}
