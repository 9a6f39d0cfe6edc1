/**
 * Data in memory is RFC 7951 JSON in canonical form: a member's name carries its module only where that differs
 * from its parent's, 64-bit and decimal numbers are strings, and `empty` is `[null]`. An absent member may also be
 * `undefined`. A member may be a getter, so that state is rendered only when someone reads it.
 */
export interface DataObject {
  readonly [member: string]: DataValue | undefined;
}

export type LeafValue = string | number | boolean | readonly [null];

export type DataValue = LeafValue | readonly LeafValue[] | DataObject | List;

export type List<Entry = DataObject> = readonly Entry[] | KeyedList<Entry>;

/** The key leaves of a list entry in canonical text, in the schema's order, joined by NUL. */
export type EntryKey = string;

/** A list that finds one entry without visiting, or even rendering, the others. */
export class KeyedList<Entry = DataObject> {
  constructor(
    readonly get: (key: EntryKey) => Entry | undefined,
    /** May be consumed over several turns of the event loop. */
    readonly values: () => Iterable<Entry>,
  ) {}
}
