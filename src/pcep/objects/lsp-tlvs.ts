import { familyOf, type IpAddress } from '../../net/address.js';
import { granularityBits, granularityIn, type Granularity } from '../gmpls/granularity.js';
import { Flags } from '../wire/flags.js';
import { tlv, type Typed } from '../wire/tlv.js';

/** RFC 8231 §7.3.1. All three addresses are of one family. */
export interface LspIdentifiers {
  readonly sender: IpAddress;
  readonly lspId: number;
  readonly tunnelId: number;
  /** Usually the sender's address. */
  readonly extendedTunnelId: IpAddress;
  readonly endpoint: IpAddress;
}

const [IPV4_IDENTIFIERS, IPV6_IDENTIFIERS] = [18, 19];

export const IDENTIFIERS_TLV: Typed<LspIdentifiers> = {
  types: [IPV4_IDENTIFIERS, IPV6_IDENTIFIERS],
  typeOf: ({ sender }) => (familyOf(sender) === 4 ? IPV4_IDENTIFIERS : IPV6_IDENTIFIERS),
  read(reader, type) {
    const family = type === IPV4_IDENTIFIERS ? 4 : 6;
    return {
      sender: reader.address(family),
      lspId: reader.u16(),
      tunnelId: reader.u16(),
      extendedTunnelId: reader.address(family),
      endpoint: reader.address(family),
    };
  },
  write(writer, { sender, lspId, tunnelId, extendedTunnelId, endpoint }) {
    const family = familyOf(sender);
    writer.address(sender, family, 'the tunnel sender');
    writer.u16(lspId, 'the LSP ID');
    writer.u16(tunnelId, 'the tunnel ID');
    writer.address(extendedTunnelId, family, 'the extended tunnel ID');
    writer.address(endpoint, family, 'the tunnel endpoint');
  },
};

/** The LSP-EXTENDED-FLAG TLV (RFC 9357 §3.1), with the flags of RFC 9504. */
export interface ExtendedFlags {
  readonly gmpls?: boolean;
  readonly bidirectional?: boolean;
  readonly granularity?: Granularity;
}

const EXTENDED_FLAGS = new Flags({ gmpls: 0x8000_0000, bidirectional: 0x4000_0000 });
const GRANULARITY_SHIFT = 28;

export const EXTENDED_FLAGS_TLV = tlv<ExtendedFlags>(64, {
  read(reader) {
    // The TLV has any number of words. Flags that are left out are clear, and those past the first word are unassigned.
    const [word = 0] = reader.list(() => reader.u32());
    const granularity = granularityIn(word >>> GRANULARITY_SHIFT);
    return EXTENDED_FLAGS.read(word, granularity ? { granularity } : {});
  },
  write: (writer, flags) =>
    writer.word(EXTENDED_FLAGS.bits(flags) | (granularityBits(flags.granularity) << GRANULARITY_SHIFT)),
});

/** RFC 9862 §5.2.3. */
export interface Invalidation {
  /** Traffic is being dropped because the path is invalid. */
  readonly dropping?: boolean;
  readonly dropEnabled?: boolean;
}

export const INVALIDATION_FLAGS = { dropping: 0x100_0000, dropEnabled: 0x1_0000 };
