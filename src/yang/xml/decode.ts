import type { DataObject } from '../data.js';
import type { DecodeOptions } from '../json/decode.js';
import type { ParentNode } from '../schema.js';
import type { XmlElement } from './parse.js';

/** As `decodeMembers`, for elements that are children of `parent`. */
export declare function decodeElements(
  parent: ParentNode,
  elements: readonly XmlElement[],
  options?: DecodeOptions,
): DataObject;
