import type { DataValue, LeafValue } from '../../yang/data.js';
import { encodeJson } from '../../yang/json/encode.js';
import type { DataNode, LeafListNode, LeafNode } from '../../yang/schema.js';
import { typeOfValue } from '../../yang/value.js';
import type { Encoding } from './messages.js';
import { bytesField, doubleField, integerField, textField, utf8, type Wire } from './wire.js';

const TYPED_VALUE = { string: 1, int: 2, uint: 3, bool: 4, bytes: 5, leafList: 8, json: 10, jsonIetf: 11, double: 14 };
const SCALAR_ARRAY = { element: 1 };

/** The `TypedValue` of a leaf, a leaf-list or a keyless list (§2.2.3). PROTO has no form for the last but JSON. */
export function encodeValue(encoding: Encoding, node: DataNode, value: DataValue): Wire {
  if (encoding === 'PROTO' && node.kind === 'leaf') return scalar(node, value as LeafValue);
  if (encoding === 'PROTO' && node.kind === 'leaf-list') {
    const elements = (value as readonly LeafValue[]).map((item) =>
      bytesField(SCALAR_ARRAY.element, scalar(node, item)),
    );
    return bytesField(TYPED_VALUE.leafList, elements.join(''));
  }
  return jsonValue(encoding, utf8(node.kind === 'list' ? [...encodeJson(value)].join('') : JSON.stringify(value)));
}

/** Both JSON encodings carry RFC 7951 text, whose quoted 64-bit numbers lose no digit in any client's parser. */
export function jsonValue(encoding: Encoding, json: Wire): Wire {
  return bytesField(encoding === 'JSON' ? TYPED_VALUE.json : TYPED_VALUE.jsonIetf, json);
}

function scalar(node: LeafNode | LeafListNode, value: LeafValue): Wire {
  // A leaf of type `empty` is true by being there.
  if (typeof value === 'object' || typeof value === 'boolean') return integerField(TYPED_VALUE.bool, value ? 1 : 0);
  const type = typeOfValue(node, value);
  switch (type.kind) {
    case 'integer':
      return integerField(
        type.signed ? TYPED_VALUE.int : TYPED_VALUE.uint,
        typeof value === 'string' ? BigInt(value) : value,
      );
    case 'decimal64':
      return doubleField(TYPED_VALUE.double, Number(value));
    case 'binary':
      return bytesField(TYPED_VALUE.bytes, Buffer.from(String(value), 'base64').toString('latin1'));
    default:
      return textField(TYPED_VALUE.string, String(value));
  }
}
