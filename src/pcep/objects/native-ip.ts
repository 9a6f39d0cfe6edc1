import { familyOf, type IpAddress } from '../../net/address.js';
import { parsePrefix, prefixOf, splitPrefix, type IpPrefix } from '../../net/prefix.js';
import { EncodeError } from '../errors.js';
import { Flags } from '../wire/flags.js';
import { FAMILY_TYPES, familyOfType, typeOfAddress, type ObjectFormat, type PcepObject } from '../wire/object.js';
import { NO_TLVS, type WithTlvs } from '../wire/tlv.js';

export type NativeIpInstruction = BgpPeerInfo | ExplicitPeerRoute | PeerPrefixAdvertisement;

export const BGP_STATUS = { established: 1, inProgress: 2, down: 3 } as const;
export const BGP_ERROR = { asMismatch: 1, peerUnreachable: 2 } as const;

/** BGP Peer Info: a BGP session to set up (RFC 9757 §7.2). */
export interface BgpPeerInfo extends PcepObject, WithTlvs {
  readonly kind: 'bpi';
  readonly peerAs: number;
  /** The TTL of an eBGP session; 0 by default. */
  readonly ettl?: number;
  /** A value of BGP_STATUS; 0, the default, from the PCE. */
  readonly status?: number;
  /** A value of BGP_ERROR, or 0. */
  readonly errorCode?: number;
  /** Traffic goes in IP-in-IP, not raw. */
  readonly tunnel?: boolean;
  readonly local: IpAddress;
  readonly peer: IpAddress;
}

const BPI_FLAGS = new Flags({ tunnel: 0x1 });

export const BPI: ObjectFormat<BgpPeerInfo> = {
  name: 'BPI',
  objectClass: 46,
  types: FAMILY_TYPES,
  typeOf: ({ peer }) => typeOfAddress(peer),
  read(reader, type) {
    const family = familyOfType(type);
    const session = {
      kind: 'bpi',
      peerAs: reader.u32(),
      ettl: reader.u8(),
      status: reader.u8(),
      errorCode: reader.u8(),
    } as const;
    const bpi = BPI_FLAGS.read(reader.u8(), {
      ...session,
      local: reader.address(family),
      peer: reader.address(family),
    });
    return NO_TLVS.read<BgpPeerInfo>(reader, bpi);
  },
  write(writer, bpi) {
    writer.u32(bpi.peerAs, "the peer's AS number");
    writer.u8(bpi.ettl ?? 0, 'the ETTL');
    writer.u8(bpi.status ?? 0, 'the BGP status');
    writer.u8(bpi.errorCode ?? 0, 'the BGP error code');
    writer.u8(BPI_FLAGS.bits(bpi), 'the flags');
    writer.address(bpi.local, familyOf(bpi.peer), 'the local address');
    writer.address(bpi.peer, familyOf(bpi.peer), 'the peer');
    NO_TLVS.write(writer, bpi);
  },
};

/** Explicit Peer Route: a host route toward a BGP peer (RFC 9757 §7.3). */
export interface ExplicitPeerRoute extends PcepObject, WithTlvs {
  readonly kind: 'epr';
  readonly priority: number;
  readonly peer: IpAddress;
  readonly nextHop: IpAddress;
}

export const EPR: ObjectFormat<ExplicitPeerRoute> = {
  name: 'EPR',
  objectClass: 47,
  types: FAMILY_TYPES,
  typeOf: ({ peer }) => typeOfAddress(peer),
  read(reader, type) {
    const family = familyOfType(type);
    return NO_TLVS.read<ExplicitPeerRoute>(reader, {
      kind: 'epr',
      priority: reader.u32() >>> 16,
      peer: reader.address(family),
      nextHop: reader.address(family),
    });
  },
  write(writer, epr) {
    writer.u16(epr.priority, 'the route priority');
    writer.zeros(2);
    writer.address(epr.peer, familyOf(epr.peer), 'the peer');
    writer.address(epr.nextHop, familyOf(epr.peer), 'the next hop');
    NO_TLVS.write(writer, epr);
  },
};

/** The count is one byte. */
export const MAX_PREFIXES_PER_PPA = 255;

/** Peer Prefix Advertisement: prefixes to advertise to one BGP peer only (RFC 9757 §7.4). */
export interface PeerPrefixAdvertisement extends PcepObject, WithTlvs {
  readonly kind: 'ppa';
  readonly peer: IpAddress;
  readonly prefixes: readonly IpPrefix[];
}

export const PPA: ObjectFormat<PeerPrefixAdvertisement> = {
  name: 'PPA',
  objectClass: 48,
  types: FAMILY_TYPES,
  typeOf: ({ peer }) => typeOfAddress(peer),
  read(reader, type) {
    const family = familyOfType(type);
    const peer = reader.address(family);
    const prefixes = Array.from({ length: reader.u32() >>> 24 }, () => {
      const prefix = prefixOf(reader.address(family), reader.prefixLength(family));
      reader.skip(3);
      return prefix;
    });
    return NO_TLVS.read<PeerPrefixAdvertisement>(reader, { kind: 'ppa', peer, prefixes });
  },
  write(writer, ppa) {
    const family = familyOf(ppa.peer);
    writer.address(ppa.peer, family, 'the peer');
    writer.u8(ppa.prefixes.length, 'the number of prefixes');
    writer.zeros(3);
    for (const text of ppa.prefixes) {
      const prefix = parsePrefix(text);
      if (prefix === undefined) throw new EncodeError(`${JSON.stringify(text)} is not a prefix`);
      const { address, length } = splitPrefix(prefix);
      writer.address(address, family, 'the prefix');
      writer.prefixLength(length, family);
      writer.zeros(3);
    }
    NO_TLVS.write(writer, ppa);
  },
};
