import { Flags } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';

/** Synchronization Vector: requests to be computed together (RFC 5440 §7.13). */
export interface Svec extends PcepObject {
  readonly requestIds: readonly number[];
  readonly linkDiverse?: boolean;
  readonly nodeDiverse?: boolean;
  readonly srlgDiverse?: boolean;
}

const FLAGS = new Flags({ linkDiverse: 0x1, nodeDiverse: 0x2, srlgDiverse: 0x4 });

export const SVEC: ObjectFormat<Svec> = {
  name: 'SVEC',
  objectClass: 11,
  types: [1],
  read: (reader) => FLAGS.read(reader.u32(), { requestIds: reader.list(() => reader.u32()) }),
  write(writer, svec) {
    writer.word(FLAGS.bits(svec));
    for (const id of svec.requestIds) writer.u32(id, 'the request ID');
  },
};
