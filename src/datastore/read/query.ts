import type { DataValue } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';
import type { DataNode, SchemaNode } from '../../yang/schema.js';

export interface PatternStep {
  readonly node: DataNode;
  /** The canonical text of each key, where undefined matches any. Without `keys`, every entry matches. */
  readonly keys?: readonly (string | undefined)[];
}

/** One schema path whose keys may be wildcards. Make one with `patternOf` or `expandPattern`. */
export type Pattern = readonly PatternStep[];

/** Chosen children by member name. An empty choice takes everything below. */
export type Fields = ReadonlyMap<string, Fields>;

/** RFC 6243 §3. */
export type DefaultsMode = 'explicit' | 'report-all' | 'report-all-tagged' | 'trim';

export interface Query {
  readonly pattern: Pattern;
  /** `all` by default. */
  readonly content?: 'config' | 'state' | 'all';
  /** `explicit` by default. */
  readonly defaults?: DefaultsMode;
  /** Levels below the match, or below a chosen field: 1 gives its own leaves and leaf-lists. Unlimited by default. */
  readonly depth?: number;
  /** Also shows the containers and list entries at the last level, empty but for their keys. */
  readonly outline?: boolean;
  readonly fields?: Fields;
  /** Only the nodes of these modules. */
  readonly modules?: ReadonlySet<string>;
  /** `scheme://host:port` as a RESTCONF client reached us, to make the URLs in the data absolute. */
  readonly origin?: string;
}

/** A list with keys matches entry by entry. A keyless list, or a leaf-list, matches whole. */
export interface Match {
  readonly path: Path;
  readonly node: SchemaNode;
  /** Lists within it may be `KeyedList`s, which render as they are read. */
  readonly value: DataValue;
}
