import type { DataValue } from '../data.js';
import type { SchemaNode } from '../schema.js';

/**
 * The element of a node, in chunks. A list or leaf-list (given whole, or as one entry) makes one element per entry;
 * the root makes those of its children, for the caller to wrap.
 */
export declare function encodeXml(node: SchemaNode, value: DataValue): Iterable<string>;

/** Safe as text and within double quotes. */
export declare function escapeXml(text: string): string;
