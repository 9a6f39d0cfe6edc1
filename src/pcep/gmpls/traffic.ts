import { EncodeError } from '../errors.js';
import { WORD, type Reader } from '../wire/reader.js';
import type { Field } from '../wire/tlv.js';
import type { Writer } from '../wire/writer.js';
import { ETHERNET, type EthernetTraffic } from './ethernet.js';
import { G709, OTN_TDM, SONET_SDH, type G709Traffic, type OtnTdmTraffic, type SonetSdhTraffic } from './tdm.js';

/** RFC 7792 §4.1. */
export interface FlexiGridTraffic {
  readonly kind: 'flexi-grid';
  /** The slot's width, in units of 12.5 GHz. */
  readonly m: number;
}

/** Any other SENDER_TSPEC, such as that of Intserv. */
interface UnknownTraffic {
  readonly kind: 'unknown';
  readonly specType: number;
  readonly body: Uint8Array;
}

export type TrafficParameters =
  SonetSdhTraffic | G709Traffic | EthernetTraffic | OtnTdmTraffic | FlexiGridTraffic | UnknownTraffic;

export interface Traffic {
  readonly forward: TrafficParameters;
  /** Only if the two directions differ. It must be of the same kind. */
  readonly reverse?: TrafficParameters;
}

const FLEXI_GRID: Field<FlexiGridTraffic> = {
  read: (reader) => ({ kind: 'flexi-grid', m: reader.u32() >>> 16 }),
  write(writer, { m }) {
    writer.u16(m, 'the slot width m');
    writer.zeros(2);
  },
};

/** RFC 8779 §2.3, table 3. */
const SPECS: Record<
  Exclude<TrafficParameters['kind'], 'unknown'>,
  { type: number; field: Field<TrafficParameters> }
> = {
  'sonet-sdh': { type: 4, field: SONET_SDH },
  g709: { type: 5, field: G709 },
  ethernet: { type: 6, field: ETHERNET },
  'otn-tdm': { type: 7, field: OTN_TDM },
  'flexi-grid': { type: 8, field: FLEXI_GRID },
};

/** The body of generalized BANDWIDTH and LOAD-BALANCING. In the first, the byte of `maxLsps` is reserved. */
export function readTraffic(reader: Reader): Traffic & { maxLsps: number } {
  const [forwardLength, reverseLength, specType, maxLsps] = [reader.u16(), reader.u16(), reader.u8(), reader.u8()];
  reader.skip(2);
  const forward = readParameters(reader, specType, forwardLength);
  if (reverseLength === 0) return { maxLsps, forward };
  return { maxLsps, forward, reverse: readParameters(reader, specType, reverseLength) };
}

export function writeTraffic(writer: Writer, { forward, reverse }: Traffic, maxLsps = 0): void {
  if (reverse && specTypeOf(reverse) !== specTypeOf(forward)) {
    throw new EncodeError(`the traffic is ${forward.kind} in one direction and ${reverse.kind} in the other`);
  }
  const lengths = writer.at;
  writer.zeros(4);
  writer.u8(specTypeOf(forward), 'the bandwidth spec type');
  writer.u8(maxLsps, 'the number of LSPs');
  writer.zeros(2);
  writer.setU16(lengths, writeParameters(writer, forward));
  if (reverse) writer.setU16(lengths + 2, writeParameters(writer, reverse));
}

function readParameters(reader: Reader, specType: number, length: number): TrafficParameters {
  if (length === 0 || length % WORD !== 0) reader.fail(`has traffic parameters of length ${length}`);
  const outerEnd = reader.enter(length);
  const spec = Object.values(SPECS).find(({ type }) => type === specType);
  const parameters = spec?.field.read(reader) ?? { kind: 'unknown', specType, body: reader.copy() };
  reader.leave(outerEnd);
  return parameters;
}

/** Returns their length. */
function writeParameters(writer: Writer, parameters: TrafficParameters): number {
  const start = writer.at;
  if (parameters.kind === 'unknown') writer.words(parameters.body, 'the traffic specification');
  else SPECS[parameters.kind].field.write(writer, parameters);
  return writer.at - start;
}

function specTypeOf(parameters: TrafficParameters): number {
  return parameters.kind === 'unknown' ? parameters.specType : SPECS[parameters.kind].type;
}
