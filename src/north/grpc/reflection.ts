import type { PackageDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { protoPath as healthProto } from 'grpc-health-check';
import protobuf from 'protobufjs';
import descriptor from 'protobufjs/ext/descriptor/index.js';
import { protos } from './protos.js';

interface FieldDescriptor {
  name: string;
  typeName?: string;
  proto3Optional?: boolean;
}

interface MessageDescriptor {
  name: string;
  field: FieldDescriptor[];
  nestedType: MessageDescriptor[];
  reservedRange: { end: number }[];
}

interface FileDescriptor {
  name: string;
  package: string;
  dependency: string[];
  messageType: MessageDescriptor[];
}

/** Server reflection for our services and health. */
export const reflectionService = describe();

/**
 * protobufjs describes each package as one file, in a way that only
 * protobufjs reads back: Go's and Python's libraries refuse it until it is repaired as below.
 */
function describe(): ReflectionService {
  const root = protobuf.Root.fromJSON(protos.toJSON()).loadSync(healthProto, { keepCase: true });
  root.resolveAll();
  const files = root.toDescriptor('proto3').file as FileDescriptor[];
  for (const file of files) {
    const used = file.messageType.flatMap((message) =>
      repair(message, root.lookupType(`.${file.package}.${message.name}`)),
    );
    const imports = (other: FileDescriptor): boolean => used.some((name) => name.startsWith(`.${other.package}.`));
    file.dependency = files.filter((other) => other !== file && imports(other)).map(({ name }) => name);
  }
  const fileDescriptorProtos = files.map((file) => descriptor.FileDescriptorProto.encode(file).finish());
  return new ReflectionService({ all: { fileDescriptorProtos } } as unknown as PackageDefinition);
}

/** Returns the full names of the types that the message uses. */
function repair(message: MessageDescriptor, type: protobuf.Type): string[] {
  const used = message.nestedType.flatMap((nested) => {
    const nestedType = type.nested?.[nested.name];
    return nestedType instanceof protobuf.Type ? repair(nested, nestedType) : [];
  });
  // In a descriptor a range excludes its end.
  for (const range of message.reservedRange) range.end++;
  for (const field of message.field) {
    const source = type.fields[field.name];
    if (source?.options?.proto3_optional) field.proto3Optional = true;
    if (source?.resolvedType) used.push(source.resolvedType.fullName);
    const mapEntry = source?.map ? message.nestedType.find(({ name }) => name === field.typeName) : undefined;
    if (mapEntry) mapEntry.name += 'Entry';
    field.typeName = mapEntry ? `${type.fullName}.${mapEntry.name}` : source?.resolvedType?.fullName;
  }
  return used;
}
