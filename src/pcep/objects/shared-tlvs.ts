import { familyOf, type IpAddress } from '../../net/address.js';
import { EncodeError } from '../errors.js';
import { TEXT } from '../wire/fields.js';
import { tlv, type Typed } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';

/** How an LSP is set up (RFC 8408 §4). No TLV means RSVP-TE. */
export const PATH_SETUP_TYPE = { rsvpTe: 0, sr: 1, pcecc: 2, srv6: 3, nativeIp: 4 } as const;

export const PATH_SETUP_TYPE_TLV = tlv<number>(28, {
  read: (reader) => reader.u32() & 0xff,
  write: (writer, type) => writer.word(fit(type, 8, 'the path setup type')),
});

/** RFC 8231 §7.3.2. */
export const SYMBOLIC_NAME_TLV = tlv(17, TEXT);

/** RFC 8232 §3.3.2. */
export const SPEAKER_ENTITY_ID_TLV = tlv(24, TEXT);

/** RFC 8232 §3.3.1. */
export const DB_VERSION_TLV = tlv<bigint>(23, {
  read: (reader) => (BigInt(reader.u32()) << 32n) | BigInt(reader.u32()),
  write(writer, version) {
    if (BigInt.asUintN(64, version) !== version)
      throw new EncodeError(`the LSP-DB version ${version} does not fit 64 bits`);
    writer.word(Number(version >> 32n));
    writer.word(Number(BigInt.asUintN(32, version)));
  },
});

/** A numbered interface, or with `interfaceId` an unnumbered one, whose address is its router's ID (RFC 8779 §2.5.2). */
export interface InterfaceAddress {
  readonly address: IpAddress;
  readonly interfaceId?: number;
}

const [IPV4_ADDRESS, IPV6_ADDRESS, UNNUMBERED_ENDPOINT] = [39, 40, 41];

export const ADDRESS_TLV: Typed<InterfaceAddress> = {
  types: [IPV4_ADDRESS, IPV6_ADDRESS, UNNUMBERED_ENDPOINT],
  typeOf({ address, interfaceId }) {
    if (interfaceId !== undefined) return UNNUMBERED_ENDPOINT;
    return familyOf(address) === 4 ? IPV4_ADDRESS : IPV6_ADDRESS;
  },
  read(reader, type) {
    const address = reader.address(type === IPV6_ADDRESS ? 6 : 4);
    return type === UNNUMBERED_ENDPOINT ? { address, interfaceId: reader.u32() } : { address };
  },
  write(writer, { address, interfaceId }) {
    if (interfaceId === undefined) return writer.address(address, familyOf(address), 'the address');
    writer.address(address, 4, 'the router ID of an unnumbered interface');
    writer.u32(interfaceId, 'the interface ID');
  },
};
