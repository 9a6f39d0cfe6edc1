import protobuf from 'protobufjs';

const WIRE_TYPE_BITS = 3;
const WIRE_TYPE_MASK = 0b111;
const DELIMITED = 2;

/** Whether decoding would make more than `limit` values. Two bytes on the wire can become an object of hundreds. */
export function holdsMoreValues(type: protobuf.Type, bytes: Uint8Array, limit: number): boolean {
  if (bytes.length <= limit) return false;
  const reader = protobuf.Reader.create(bytes);
  let count = 0;
  const walk = ({ fieldsById }: protobuf.Type, end: number): void => {
    while (reader.pos < end && ++count <= limit) {
      const tag = reader.uint32();
      const field = (tag & WIRE_TYPE_MASK) === DELIMITED ? fieldsById[tag >>> WIRE_TYPE_BITS] : undefined;
      if (field?.resolvedType instanceof protobuf.Type && !field.map)
        walk(field.resolvedType, reader.uint32() + reader.pos);
      else if (field?.repeated && field.type !== 'string' && field.type !== 'bytes')
        walkPacked(reader.uint32() + reader.pos);
      else reader.skipType(tag & WIRE_TYPE_MASK);
    }
  };
  const walkPacked = (end: number): void => {
    while (reader.pos < end && ++count <= limit) reader.skip();
  };
  walk(type, bytes.length);
  return count > limit;
}
