import type { Ledger } from '../../../engine/network/ledger.js';
import type { Link, Switching } from '../../../engine/network/topology.js';
import type { DataObject } from '../../../yang/data.js';
import { linkId, nodeId, opposite, pointId, type Side } from './ids.js';

/** The switching capability and the encoding, as ietf-te-types ends their names. */
const SWITCHING: Record<Switching, readonly [string, string]> = {
  packet: ['psc1', 'packet'],
  l2sc: ['l2sc', 'ethernet'],
  tdm: ['tdm', 'sdh'],
  'otn-tdm': ['otn', 'oduk'],
  lsc: ['lsc', 'lambda'],
};

const BITS_PER_BYTE = 8n;
const PRIORITIES = 8;
const ADMIN_GROUP_DIGITS = 8;

/** The direction that leaves from this side. */
export function renderLink(link: Link, side: Side, ledger: Ledger): DataObject {
  const far = opposite(side);
  return {
    'link-id': linkId(link.name, side),
    source: { 'source-node': nodeId(link[side]), 'source-tp': pointId(link.name, side) },
    destination: { 'dest-node': nodeId(link[far]), 'dest-tp': pointId(link.name, far) },
    get 'ietf-te-topology:te'() {
      return { 'te-link-attributes': renderAttributes(link, side, ledger) };
    },
  };
}

function renderAttributes(link: Link, side: Side, ledger: Ledger): DataObject {
  const [capability, encoding] = SWITCHING[link.switching];
  // For circuits, a te-bandwidth would count containers or slots (RFC 8776 §3.1).
  const hasRate = link.bandwidth < Infinity && ['packet', 'l2sc'].includes(link.switching);
  const groups = link.adminGroups?.toString(16).padStart(ADMIN_GROUP_DIGITS, '0');
  return {
    name: link.name,
    'admin-status': link.enabled ? 'up' : 'down',
    'administrative-group': groups?.match(/../g)?.join(':'),
    'interface-switching-capability': [
      {
        'switching-capability': `ietf-te-types:switching-${capability}`,
        encoding: `ietf-te-types:lsp-encoding-${encoding}`,
      },
    ],
    ...(hasRate && renderBandwidth(BigInt(link.bandwidth), ledger.reserved(link.name, link[side]))),
    'te-default-metric': side === 'a' ? link.metric : link.reverseMetric,
    'te-delay-metric': link.delay,
    'te-srlgs': { value: link.srlgs },
  };
}

/** No path preempts another, so every priority has the same left. */
function renderBandwidth(total: bigint, reserved: bigint): DataObject {
  const inBytes = (bits: bigint): DataObject => ({ 'te-bandwidth': { generic: String(bits / BITS_PER_BYTE) } });
  const left = inBytes(total > reserved ? total - reserved : 0n);
  return {
    'max-link-bandwidth': inBytes(total),
    'max-resv-link-bandwidth': inBytes(total),
    'unreserved-bandwidth': Array.from({ length: PRIORITIES }, (_, priority) => ({ priority, ...left })),
  };
}
