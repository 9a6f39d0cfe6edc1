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

export const KEY_SEPARATOR = '\0';

/** The one value of the type `empty`. */
export const EMPTY: readonly [null] = [null];

/** Tells a container or list entry from leaves and lists. */
export function isDataObject(value: DataValue | undefined): value is DataObject {
  return typeof value === 'object' && !Array.isArray(value) && !(value instanceof KeyedList);
}

/** The entries of a list in either form; none if it is absent. */
export function entriesOf<Entry = DataObject>(list: List<Entry> | undefined): Iterable<Entry> {
  return list instanceof KeyedList ? list.values() : (list ?? []);
}

/** A leaf's value in canonical text, as keys and XML have it. */
export function leafText(value: LeafValue): string {
  return typeof value === 'object' ? '' : String(value);
}

/** Reads a member without taking `constructor` and its like from `Object.prototype`. */
export function memberOf(object: DataObject, member: string): DataValue | undefined {
  const value = object[member];
  return typeof value === 'function' ? undefined : value;
}
