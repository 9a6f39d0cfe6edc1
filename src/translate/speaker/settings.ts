import type { Capabilities } from '../../engine/beneath.js';
import type { PeerSettings, SpeakerSettings } from '../../engine/settings.js';
import type { CapabilitiesFields, RenderedAdvertised, Speaker, SpeakerPeer } from '../generated/pcegate-speaker.js';

/** The engine's name for each capability of the module. */
const CAPABILITY_NAMES = {
  pcecc: 'pcecc',
  'native-ip': 'nativeIp',
  gmpls: 'gmpls',
  'segment-routing': 'segmentRouting',
  update: 'update',
  instantiation: 'instantiation',
  'db-version': 'dbVersion',
  'incremental-sync': 'incrementalSync',
  'triggered-resync': 'triggeredResync',
  'triggered-initial-sync': 'triggeredInitialSync',
} as const satisfies Record<keyof CapabilitiesFields, keyof Capabilities>;

const LEAVES = Object.keys(CAPABILITY_NAMES) as (keyof CapabilitiesFields)[];

export function toSpeakerSettings(speaker: Speaker): SpeakerSettings {
  const { limits } = speaker;
  return {
    ...toPeerSettings(speaker),
    requestTimeout: speaker['request-timeout'],
    routerHoldTime: speaker['router-hold-time'],
    accept: speaker.accept ?? [],
    limits: {
      sessions: limits.sessions,
      lspsPerRouter: limits['lsps-per-router'],
      instructionsPerRouter: limits['instructions-per-router'],
      reportBytesPerRouter: limits['report-bytes-per-router'],
      requestsInFlight: limits['requests-in-flight'],
      pathRequestsPerRouter: limits['path-requests-per-router'],
      unknownMessages: limits['unknown-messages'],
    },
  };
}

export function toPeerSettings(peer: Omit<SpeakerPeer, 'address'>): PeerSettings {
  return {
    timers: { keepalive: peer.keepalive, deadTimer: peer['dead-timer'] },
    capabilities: Object.fromEntries(LEAVES.map((leaf) => [CAPABILITY_NAMES[leaf], peer.capabilities[leaf]])),
    tls: peer.tls,
    tlsIdentity: peer['tls-identity'],
    tlsFingerprints: peer['tls-fingerprint'],
    colorEncoding: peer['color-encoding'],
    bindingEncoding: peer['binding-encoding'],
  };
}

export function renderCapabilities(capabilities: Capabilities): RenderedAdvertised {
  return {
    stateful: capabilities.stateful,
    ...Object.fromEntries(LEAVES.map((leaf) => [leaf, capabilities[CAPABILITY_NAMES[leaf]]])),
    'max-sid-depth': capabilities.maxSidDepth,
  };
}
