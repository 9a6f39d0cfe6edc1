import type { Draft, Reader } from '../wire/reader.js';
import { fit, type Writer } from '../wire/writer.js';
import {
  LEADING_FLAG,
  readLabel,
  readPrefix,
  readUnnumbered,
  SUBOBJECT,
  writeLabel,
  writePrefix,
  writeUnnumbered,
  type AddressSubobject,
  type AsSubobject,
  type LabelSubobject,
  type UnknownSubobject,
  type UnnumberedSubobject,
} from './common.js';

/** What an address in an exclusion stands for: that interface, its node, or every SRLG that it is in. */
export const EXCLUDE = { interface: 0, node: 1, srlg: 2 } as const;

/** Something for a path to avoid (RFC 5521 §2.1.1, RFC 8779 §2.7, RFC 9504 §6.2.2). */
export type Exclusion = (
  | ((AddressSubobject | UnnumberedSubobject) & {
      /** A value of EXCLUDE. */
      readonly attribute: number;
    })
  | AsSubobject
  | LabelSubobject
  | { readonly kind: 'srlg'; readonly srlg: number }
  | { readonly kind: 'lsp'; readonly name: string }
  | UnknownSubobject
) & {
  /** The X flag: the path may use it if there is no other way. */
  readonly desired?: boolean;
};

export function readExclusion(reader: Reader, firstByte: number): Exclusion {
  const exclusion: Draft<Exclusion> = readBody(reader, firstByte & ~LEADING_FLAG);
  if (firstByte & LEADING_FLAG) exclusion.desired = true;
  return exclusion;
}

export function writeExclusion(writer: Writer, exclusion: Exclusion): number {
  return writeBody(writer, exclusion) | (exclusion.desired ? LEADING_FLAG : 0);
}

function readBody(reader: Reader, type: number): Exclusion {
  switch (type) {
    case SUBOBJECT.ipv4:
    case SUBOBJECT.ipv6:
      return { ...readPrefix(reader, type === SUBOBJECT.ipv4 ? 4 : 6), attribute: reader.u8() };
    case SUBOBJECT.unnumbered:
      return { attribute: reader.u16() & 0xff, ...readUnnumbered(reader) };
    case SUBOBJECT.as:
      return { kind: 'as', asNumber: reader.u16() };
    case SUBOBJECT.constraintLabel:
      return readLabel(reader);
    case SUBOBJECT.srlg: {
      const srlg = reader.u32();
      reader.skip(2);
      return { kind: 'srlg', srlg };
    }
    case SUBOBJECT.lsp:
      reader.skip(2);
      return { kind: 'lsp', name: reader.text() };
    default:
      return { kind: 'unknown', type, body: reader.copy() };
  }
}

function writeBody(writer: Writer, exclusion: Exclusion): number {
  switch (exclusion.kind) {
    case 'address':
      return writePrefix(writer, exclusion, exclusion.attribute);
    case 'unnumbered':
      return writeUnnumbered(writer, exclusion, 0, exclusion.attribute);
    case 'as':
      writer.u16(exclusion.asNumber, 'the AS number');
      return SUBOBJECT.as;
    case 'label':
      writeLabel(writer, exclusion);
      return SUBOBJECT.constraintLabel;
    case 'srlg':
      writer.u32(exclusion.srlg, 'the SRLG');
      writer.u16(EXCLUDE.srlg, 'the attribute');
      return SUBOBJECT.srlg;
    case 'lsp': {
      writer.zeros(2);
      const start = writer.at;
      writer.text(exclusion.name);
      writer.pad(start);
      return SUBOBJECT.lsp;
    }
    case 'unknown':
      writer.copy(exclusion.body);
      return fit(exclusion.type, 7, 'the subobject type');
  }
}
