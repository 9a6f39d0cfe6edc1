import { ERROR } from '../error-codes.js';
import { readTraffic, writeTraffic, type Traffic } from '../gmpls/traffic.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { NO_TLVS, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';

/** RFC 5440 §7.7. Bytes, not bits; sent as a 32-bit float, which keeps about seven digits. */
export interface Bandwidth extends PcepObject {
  readonly bytesPerSecond: number;
}

export const BANDWIDTH: ObjectFormat<Bandwidth> = {
  name: 'BANDWIDTH',
  objectClass: 5,
  types: [1],
  read: (reader) => ({ bytesPerSecond: reader.amount() }),
  write: (writer, { bytesPerSecond }) => writer.amount(bytesPerSecond, 'the bandwidth'),
};

export const EXISTING_BANDWIDTH: ObjectFormat<Bandwidth> = { ...BANDWIDTH, name: 'existing BANDWIDTH', types: [2] };

/** RFC 8779 §2.3. */
export interface GeneralizedBandwidth extends Traffic, PcepObject, WithTlvs {}

export const GENERALIZED_BANDWIDTH: ObjectFormat<GeneralizedBandwidth> = {
  name: BANDWIDTH.name,
  objectClass: BANDWIDTH.objectClass,
  types: [3],
  read(reader) {
    reader.malformed = ERROR.badGeneralizedBandwidth;
    const { forward, reverse } = readTraffic(reader);
    return NO_TLVS.read<GeneralizedBandwidth>(reader, reverse ? { forward, reverse } : { forward });
  },
  write(writer, bandwidth) {
    writeTraffic(writer, bandwidth);
    NO_TLVS.write(writer, bandwidth);
  },
};

export const EXISTING_GENERALIZED_BANDWIDTH: ObjectFormat<GeneralizedBandwidth> = {
  ...GENERALIZED_BANDWIDTH,
  name: EXISTING_BANDWIDTH.name,
  types: [4],
};

/** The bandwidth may be split among several LSPs, each with at least this much (RFC 5440 §7.16). */
export interface LoadBalancing extends PcepObject {
  readonly maxLsps: number;
  readonly minBytesPerSecond: number;
}

export const LOAD_BALANCING: ObjectFormat<LoadBalancing> = {
  name: 'LOAD-BALANCING',
  objectClass: 14,
  types: [1],
  read: (reader) => ({ maxLsps: reader.u32() & 0xff, minBytesPerSecond: reader.amount() }),
  write(writer, { maxLsps, minBytesPerSecond }) {
    writer.word(fit(maxLsps, 8, 'the number of LSPs'));
    writer.amount(minBytesPerSecond, 'the minimum bandwidth');
  },
};

/** The same, with the least that each LSP must carry given as traffic parameters (RFC 8779 §2.4). */
export interface GeneralizedLoadBalancing extends Traffic, PcepObject, WithTlvs {
  readonly maxLsps: number;
}

export const GENERALIZED_LOAD_BALANCING: ObjectFormat<GeneralizedLoadBalancing> = {
  name: LOAD_BALANCING.name,
  objectClass: LOAD_BALANCING.objectClass,
  types: [2],
  read: (reader) => NO_TLVS.read<GeneralizedLoadBalancing>(reader, readTraffic(reader)),
  write(writer, balancing) {
    writeTraffic(writer, balancing, balancing.maxLsps);
    NO_TLVS.write(writer, balancing);
  },
};
