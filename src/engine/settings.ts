import type { IpAddress } from '../net/address.js';
import type { IpPrefix } from '../net/prefix.js';
import { FULL_CAPABILITIES, type Capabilities } from '../session/capabilities.js';
import { DEFAULT_TIMERS, type Timers, type TlsSettings } from '../session/settings.js';

/** The form of a colour or a binding SID: the RFCs', or the one that Cisco's routers and FRR had before them. */
export type Encoding = 'standard' | 'cisco';

/** What can be set for all peers, and overridden for one. */
export interface PeerSettings {
  readonly timers?: Partial<Timers>;
  readonly capabilities?: Partial<Capabilities>;
  readonly tls?: TlsSettings['policy'];
  readonly tlsIdentity?: string;
  readonly tlsFingerprints?: readonly string[];
  readonly colorEncoding?: Encoding;
  readonly bindingEncoding?: Encoding;
}

export interface Limits {
  readonly sessions: number;
  readonly lspsPerRouter: number;
  readonly instructionsPerRouter: number;
  readonly reportBytesPerRouter: number;
  readonly requestsInFlight: number;
  readonly pathRequestsPerRouter: number;
  readonly unknownMessages: number;
}

export interface SpeakerSettings extends PeerSettings {
  /** In seconds. */
  readonly requestTimeout: number;
  readonly routerHoldTime: number;
  readonly accept: readonly IpPrefix[];
  readonly limits: Limits;
}

export const SECOND = 1000;

/** The speaker's settings and the overrides for single peers. The defaults are in the YANG module. */
export class Settings {
  readonly peers = new Map<IpAddress, PeerSettings>();
  /** Who picks the labels of the PCECC LSPs that routers delegate. */
  delegatedLabelAllocation: 'pce' | 'pcc' = 'pce';

  constructor(public speaker: SpeakerSettings) {}

  /** With no address, what holds for a peer without overrides. */
  forPeer(address: IpAddress = ''): Required<Pick<PeerSettings, 'tls'>> & {
    timers: Timers;
    capabilities: Capabilities;
  } {
    const layers = [this.speaker, this.peers.get(address) ?? {}];
    return {
      timers: overlay(
        DEFAULT_TIMERS,
        layers.map((layer) => layer.timers),
      ),
      capabilities: overlay(
        { ...FULL_CAPABILITIES, color: true },
        layers.map((layer) => layer.capabilities),
      ),
      tls: this.peers.get(address)?.tls ?? this.speaker.tls ?? 'off',
    };
  }
}

function overlay<T extends object>(base: T, layers: readonly (Partial<T> | undefined)[]): T {
  const given = layers.flatMap((layer) => Object.entries(layer ?? {}).filter(([, value]) => value !== undefined));
  return { ...base, ...Object.fromEntries(given) };
}
