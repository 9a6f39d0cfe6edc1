import { labelIn, labelWord } from '../wire/mpls-label.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { Reader } from '../wire/reader.js';
import type { UnknownTlv } from '../wire/tlv.js';
import { Writer } from '../wire/writer.js';
import type { Association } from './association.js';
import type { Lsp } from './lsp.js';

/** RFC 7470 §4. */
export interface VendorInformation extends PcepObject {
  readonly enterprise: number;
  readonly data: Uint8Array;
}

export const VENDOR_INFORMATION: ObjectFormat<VendorInformation> = {
  name: 'VENDOR-INFORMATION',
  objectClass: 34,
  types: [1],
  read: (reader) => ({ enterprise: reader.u32(), data: reader.copy() }),
  write(writer, { enterprise, data }) {
    writer.u32(enterprise, 'the enterprise number');
    writer.words(data, 'the vendor information');
  },
};

const CISCO = 9;
/** Cisco's data is TLVs, and this is the header of the first: type 1, length 4. */
const CISCO_COLOR_HEADER = 0x0001_0004;
const CISCO_COLOR_BYTES = 8;
const CISCO_BINDING_TLV = 65505;
/** A binding type of two bytes, then a label stack entry. */
const CISCO_BINDING_BYTES = 6;

/** A color as Cisco's routers and FRR's pathd read it, for an entry's `vendorInformation`. */
export function ciscoColor(color: number): VendorInformation {
  const data = Writer.encode((writer) => {
    writer.word(CISCO_COLOR_HEADER);
    writer.u32(color, 'the color');
  }, undefined);
  return { enterprise: CISCO, data };
}

/** A binding label as Cisco's routers and FRR's pathd read it, for an LSP's `unknownTlvs`. */
export function ciscoBinding(label: number): UnknownTlv {
  const value = Writer.encode((writer) => {
    writer.zeros(2);
    writer.word(labelWord(label));
  }, undefined);
  return { type: CISCO_BINDING_TLV, value };
}

interface Colored {
  readonly lsp?: Lsp;
  readonly associations?: readonly Association[];
  readonly vendorInformation?: readonly VendorInformation[];
}

/** The color of a report or request: from its SR policy association, the Color TLV, or Cisco's form, in that order. */
export function colorOf({ lsp, associations, vendorInformation = [] }: Colored): number | undefined {
  const standard = associations?.find(({ policy, remove }) => policy && !remove)?.policy?.color ?? lsp?.color;
  if (standard !== undefined) return standard;
  for (const { enterprise, data } of vendorInformation) {
    const reader = new Reader(data);
    if (enterprise === CISCO && data.length >= CISCO_COLOR_BYTES && reader.u32() === CISCO_COLOR_HEADER)
      return reader.u32();
  }
  return undefined;
}

/** An LSP's first binding label, in RFC 9604's form or Cisco's. */
export function bindingLabelOf({ bindings, unknownTlvs }: Lsp): number | undefined {
  const standard = bindings?.find(({ label, remove }) => label !== undefined && !remove);
  if (standard) return standard.label;
  const cisco = unknownTlvs?.find(
    ({ type, value }) => type === CISCO_BINDING_TLV && value.length === CISCO_BINDING_BYTES,
  );
  return cisco && labelIn(new Reader(cisco.value.subarray(2)).u32());
}
