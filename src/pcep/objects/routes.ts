import { ERROR, type ErrorCode } from '../error-codes.js';
import { readSubobjects, writeSubobjects } from '../subobjects/common.js';
import { readExclusion, writeExclusion, type Exclusion } from '../subobjects/exclusion.js';
import { readHop, writeHop, type Hop, type RouteName } from '../subobjects/hop.js';
import { Flags } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';

/** An explicit, recorded or included route (RFC 5440 §7.9, §7.10 and §7.12). An IRO's hops are in order (RFC 7896). */
export interface Route extends PcepObject {
  readonly hops: readonly Hop[];
}

function routeFormat(name: RouteName, objectClass: number): ObjectFormat<Route> {
  const read = (reader: Reader, firstByte: number): Hop => readHop(reader, firstByte, name);
  const write = (writer: Writer, hop: Hop): number => writeHop(writer, hop, name);
  return {
    name,
    objectClass,
    types: [1],
    read: (reader) => ({ hops: readSubobjects(reader, read) }),
    write: (writer, { hops }) => writeSubobjects(writer, hops, write),
  };
}

export const ERO = routeFormat('ERO', 7);
export const RRO = routeFormat('RRO', 8);
export const IRO = routeFormat('IRO', 10);

/** A route with segments has only segments, all with the same kind of SID (RFC 8664 §5.2.1 and §5.3). */
export function segmentMixError({ hops }: Route, mixed: ErrorCode): ErrorCode | undefined {
  const first = hops.find((hop) => hop.kind === 'segment');
  if (!first) return undefined;
  for (const hop of hops) {
    if (hop.kind !== 'segment') return mixed;
    const sameKind =
      (hop.label === undefined) === (first.label === undefined) &&
      (hop.index === undefined) === (first.index === undefined);
    if (!sameKind) return ERROR.inconsistentSids;
  }
  return undefined;
}

/** Exclude Route Object (RFC 5521 §2.1.1). */
export interface Xro extends PcepObject {
  readonly exclusions: readonly Exclusion[];
  /** The F flag: the LSP has failed, and the new path may reuse its resources. */
  readonly fail?: boolean;
}

const XRO_FLAGS = new Flags({ fail: 0x1 });

export const XRO: ObjectFormat<Xro> = {
  name: 'XRO',
  objectClass: 17,
  types: [1],
  read: (reader) => XRO_FLAGS.read(reader.u32(), { exclusions: readSubobjects(reader, readExclusion) }),
  write(writer, xro) {
    writer.word(XRO_FLAGS.bits(xro));
    writeSubobjects(writer, xro.exclusions, writeExclusion);
  },
};
