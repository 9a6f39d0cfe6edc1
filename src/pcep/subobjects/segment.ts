import { familyOf, type IpAddress } from '../../net/address.js';
import { ERROR, type ErrorCode } from '../error-codes.js';
import { EncodeError } from '../errors.js';
import { labelIn, labelWord, stackFieldsIn } from '../wire/mpls-label.js';
import type { Draft, Reader } from '../wire/reader.js';
import { fit, type Writer } from '../wire/writer.js';
import { SUBOBJECT } from './common.js';

/** An SR-ERO or SR-RRO subobject (RFC 8664 §4.3). It has a SID (a label or an index), an NAI, or both. */
export interface SegmentSubobject {
  readonly kind: 'segment';
  readonly label?: number;
  /** The 12 bits after the label, if the PCE chooses them. */
  readonly stackFields?: number;
  readonly index?: number;
  readonly nai?: Nai;
  /** The NAI type of a segment that has no NAI. It means nothing, but a PCC must refuse it (RFC 8664 §5.2.1). */
  readonly strayNaiType?: number;
  /** It has subobject type 5, as in the drafts of RFC 8664. */
  readonly draft?: boolean;
}

/** Node or Adjacency Identifier (RFC 8664 §4.3.2). An unnumbered adjacency has IPv4 node IDs or IPv6 addresses. */
export type Nai =
  | { readonly kind: 'node'; readonly address: IpAddress }
  | { readonly kind: 'adjacency'; readonly local: IpAddress; readonly remote: IpAddress }
  | {
      readonly kind: 'unnumbered';
      readonly local: IpAddress;
      readonly localInterfaceId: number;
      readonly remote: IpAddress;
      readonly remoteInterfaceId: number;
    };

/** The IPv4 NAI types. The next number after each is its IPv6 form. */
const NAI_TYPE = { node: 1, adjacency: 3, unnumbered: 5 };
const LAST_NAI_TYPE = 6;
const NAI_TYPE_BITS = 4;
const NAI_TYPE_SHIFT = 12;
const IS_LABEL = 0x1;
const HAS_STACK_FIELDS = 0x2;
const NO_SID = 0x4;
const NO_NAI = 0x8;

/** Checks what RFC 8664 §5.2.1 lists. `bothAbsent` is the one error that differs between an ERO and an RRO. */
export function readSegment(reader: Reader, draft: boolean, bothAbsent: ErrorCode): SegmentSubobject {
  const start = reader.at;
  const flags = reader.u16();
  const naiType = flags >> NAI_TYPE_SHIFT;
  const hasNai = (flags & NO_NAI) === 0;
  if (flags & NO_SID && !hasNai) reader.fail('has a segment with neither a SID nor an NAI', bothAbsent, start);
  if (naiType > LAST_NAI_TYPE) reader.fail(`has a segment with NAI type ${naiType}`, ERROR.unsupportedNaiType, start);
  const wrongNai = hasNai && naiType === 0;
  const wrongSid =
    flags & NO_SID ? flags & (IS_LABEL | HAS_STACK_FIELDS) : flags & HAS_STACK_FIELDS && !(flags & IS_LABEL);
  if (wrongNai || wrongSid) reader.fail('has a segment whose flags and NAI type disagree', reader.malformed, start);

  const segment: Draft<SegmentSubobject> = { kind: 'segment' };
  if (flags & IS_LABEL) {
    const entry = reader.u32();
    segment.label = labelIn(entry);
    if (flags & HAS_STACK_FIELDS) segment.stackFields = stackFieldsIn(entry);
  } else if (!(flags & NO_SID)) {
    segment.index = reader.u32();
  }
  if (hasNai) segment.nai = readNai(reader, naiType);
  // The drafts let a segment name a type for the NAI that it leaves out.
  if (draft) segment.draft = true;
  else if (!hasNai && naiType !== 0) segment.strayNaiType = naiType;
  return segment;
}

/** Returns the subobject's type. */
export function writeSegment(writer: Writer, segment: SegmentSubobject): number {
  const { label, stackFields, index, nai, strayNaiType = 0, draft } = segment;
  const start = writer.at;
  let flags = 0;
  writer.zeros(2);
  if (label !== undefined) {
    if (index !== undefined) throw new EncodeError('a segment has a label or an index, not both');
    flags = IS_LABEL | (stackFields === undefined ? 0 : HAS_STACK_FIELDS);
    writer.word(labelWord(label, stackFields));
  } else if (index !== undefined) {
    writer.u32(index, 'the SID index');
  } else {
    if (!nai) throw new EncodeError('a segment needs a label, an index or an NAI');
    flags = NO_SID;
  }
  const naiType = nai ? writeNai(writer, nai) : fit(strayNaiType, NAI_TYPE_BITS, 'the NAI type');
  writer.setU16(start, flags | (naiType << NAI_TYPE_SHIFT) | (nai ? 0 : NO_NAI));
  return draft ? SUBOBJECT.draftSegment : SUBOBJECT.segment;
}

function readNai(reader: Reader, type: number): Nai {
  const family = type % 2 === 1 ? 4 : 6;
  const local = reader.address(family);
  if (type < NAI_TYPE.adjacency) return { kind: 'node', address: local };
  if (type < NAI_TYPE.unnumbered) return { kind: 'adjacency', local, remote: reader.address(family) };
  return {
    kind: 'unnumbered',
    local,
    localInterfaceId: reader.u32(),
    remote: reader.address(family),
    remoteInterfaceId: reader.u32(),
  };
}

/** Returns the NAI's type. */
function writeNai(writer: Writer, nai: Nai): number {
  const local = nai.kind === 'node' ? nai.address : nai.local;
  const family = familyOf(local);
  writer.address(local, family, 'the address of an NAI');
  if (nai.kind === 'unnumbered') writer.u32(nai.localInterfaceId, 'the local interface ID');
  if (nai.kind !== 'node') writer.address(nai.remote, family, 'the remote address of an NAI');
  if (nai.kind === 'unnumbered') writer.u32(nai.remoteInterfaceId, 'the remote interface ID');
  return NAI_TYPE[nai.kind] + (family === 4 ? 0 : 1);
}
