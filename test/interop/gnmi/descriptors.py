"""Prints every field, enum value and method of some protobuf definitions, as JSON keyed by full name.

descriptors.py pygnmi | set FILE | reflection ADDRESS
"""

import json
import sys
from pathlib import Path

import grpc
from google.protobuf.descriptor_pb2 import FileDescriptorProto, FileDescriptorSet
from google.protobuf.descriptor_pool import DescriptorPool
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from pygnmi.spec.v080 import gnmi_ext_pb2, gnmi_pb2


def describe(scope, messages, enums):
    for enum in enums:
        for value in enum.value:
            yield f"{scope}.{enum.name}.{value.name}", value.number
    for message in messages:
        name = f"{scope}.{message.name}"
        for field in message.field:
            oneof = message.oneof_decl[field.oneof_index].name if field.HasField("oneof_index") else None
            facts = [field.number, field.label, field.type, field.type_name, oneof, field.proto3_optional]
            yield f"{name}.{field.name}", facts
        yield from describe(name, message.nested_type, message.enum_type)


def describe_files(files):
    for file in files:
        yield from describe(file.package, file.message_type, file.enum_type)
        for service in file.service:
            for method in service.method:
                facts = [method.input_type, method.output_type, method.client_streaming, method.server_streaming]
                yield f"{file.package}.{service.name}.{method.name}", facts


def reflected(address):
    """The pool refuses descriptors that are not valid."""
    database = ProtoReflectionDescriptorDatabase(grpc.insecure_channel(address))
    pool = DescriptorPool(database)
    files = [pool.FindServiceByName(name).file for name in database.get_services()]
    return files + [dependency for file in files for dependency in file.dependencies]


source, *argument = sys.argv[1:]
if source == "set":
    files = FileDescriptorSet.FromString(Path(*argument).read_bytes()).file
else:
    built = reflected(*argument) if source == "reflection" else [gnmi_pb2.DESCRIPTOR, gnmi_ext_pb2.DESCRIPTOR]
    files = [FileDescriptorProto.FromString(file.serialized_pb) for file in built]
print(json.dumps(dict(describe_files(files))))
