import { flagWord, type FlagsOf } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Reader } from '../wire/reader.js';
import { NO_TLVS, type WithTlvs } from '../wire/tlv.js';
import type { Writer } from '../wire/writer.js';

const INTER_LAYER_FLAGS = { interLayer: 0x1, multiLayer: 0x2, triggeredSignaling: 0x4 };

/** Whether a path may cross layers, and how (RFC 8282 §3.1). */
export interface InterLayer extends PcepObject, FlagsOf<typeof INTER_LAYER_FLAGS> {}

export const INTER_LAYER: ObjectFormat<InterLayer> = {
  name: 'INTER-LAYER',
  objectClass: 36,
  types: [1],
  ...flagWord(INTER_LAYER_FLAGS),
};

/** A value of SWITCHING_TYPE and one of LSP_ENCODING. */
export interface Layer {
  readonly switchingType: number;
  readonly encoding: number;
}

/** The layers that a path must use, with `include`, or else must avoid (RFC 8282 §3.2). */
export interface SwitchLayer extends PcepObject {
  readonly layers: readonly (Layer & { readonly include: boolean })[];
}

const INCLUDE = 0x1;

export const SWITCH_LAYER: ObjectFormat<SwitchLayer> = {
  name: 'SWITCH-LAYER',
  objectClass: 37,
  types: [1],
  read: (reader) => ({
    layers: reader.list(() => ({
      encoding: reader.u8(),
      switchingType: reader.u8(),
      include: (reader.u16() & INCLUDE) !== 0,
    })),
  }),
  write(writer, { layers }) {
    for (const { encoding, switchingType, include } of layers) {
      writer.u8(encoding, 'the LSP encoding');
      writer.u8(switchingType, 'the switching type');
      writer.u16(include ? INCLUDE : 0, 'the flags');
    }
  },
};

/** The layer that both ends must be able to adapt to (RFC 8282 §3.3). */
export interface RequestedAdaptation extends Layer, PcepObject {}

export const REQ_ADAP_CAP: ObjectFormat<RequestedAdaptation> = {
  name: 'REQ-ADAP-CAP',
  objectClass: 38,
  types: [1],
  read: readLayer,
  write: writeLayer,
};

/** The path is in this server layer (RFC 8282 §3.5). */
export interface ServerIndication extends Layer, PcepObject, WithTlvs {}

export const SERVER_INDICATION: ObjectFormat<ServerIndication> = {
  name: 'SERVER-INDICATION',
  objectClass: 39,
  types: [1],
  read: (reader) => NO_TLVS.read<ServerIndication>(reader, readLayer(reader)),
  write(writer, indication) {
    writeLayer(writer, indication);
    NO_TLVS.write(writer, indication);
  },
};

function readLayer(reader: Reader): Layer {
  const layer = { switchingType: reader.u8(), encoding: reader.u8() };
  reader.skip(2);
  return layer;
}

function writeLayer(writer: Writer, { switchingType, encoding }: Layer): void {
  writer.u8(switchingType, 'the switching type');
  writer.u8(encoding, 'the LSP encoding');
  writer.zeros(2);
}
