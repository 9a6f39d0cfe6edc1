import protobuf from 'protobufjs';
import { expect, it } from 'vitest';
import { enumValueName, fieldName } from '../../../src/north/grpc/convert.js';
import { operationOf } from '../../../src/north/grpc/operations.js';
import { pathKinds } from '../../../src/north/grpc/path-kinds.js';
import { protos } from '../../../src/north/grpc/protos.js';
import { loadSchema } from '../../../src/yang/load.js';
import { valueType } from '../../../src/yang/type.js';

const schema = loadSchema();

function scalarOf(type) {
  if (type.kind === 'integer') return `${type.signed ? '' : 'u'}int${type.bits === 64 ? 64 : 32}`;
  return (
    { boolean: 'bool', empty: 'bool', decimal64: 'double', binary: 'bytes', enumeration: 'enum' }[type.kind] ?? 'string'
  );
}

/** Whether a client could not tell, or say, the difference between zero and absent without `optional`. */
function needsPresence(node, type) {
  if (node.kind !== 'leaf') return false;
  if (type.kind === 'boolean') return node.config;
  if (type.kind !== 'integer' && type.kind !== 'decimal64') return false;
  const zeroIsValid = type.range.intervals.some(({ min, max }) => min <= 0n && max >= 0n);
  return node.config ? zeroIsValid || !(node.mandatory || node.isKey) : !node.isKey && node.parent.name !== 'output';
}

/** How a message differs from the YANG node that it stands for, each as what to change. */
function drift(message, parent) {
  const nodes = new Map([...parent.children.values()].map((node) => [fieldName(node.name), node]));
  const extra = message.fieldsArray.filter(({ name }) => !nodes.has(name));
  const problems = extra.map(({ name }) => `${message.name}.${name} has no YANG node`);
  for (const [name, node] of nodes) {
    const field = message.fields[name];
    const type = node.type && valueType(node.type);
    const label = node.kind.endsWith('list') ? 'repeated ' : type && needsPresence(node, type) ? 'optional ' : '';
    const kind = type ? scalarOf(type) : 'message';
    const actual = field?.resolvedType
      ? field.resolvedType instanceof protobuf.Enum
        ? 'enum'
        : 'message'
      : field?.type;
    if (actual !== kind || field.repeated !== (label === 'repeated ') || (label === 'optional ' && !field.partOf)) {
      problems.push(`${message.name} needs: ${label}${kind} ${name}`);
    } else if (kind === 'message') {
      problems.push(...drift(field.resolvedType, node));
    } else if (kind === 'enum') {
      const wanted = ['unspecified', ...type.names.keys()].map((value) => enumValueName(field.resolvedType, value));
      const same = String(Object.keys(field.resolvedType.values).sort()) === String(wanted.toSorted());
      if (!same) problems.push(`${field.resolvedType.name} needs exactly: ${wanted.join(' ')}`);
    }
  }
  return problems;
}

it('has a message for every kind of path, field for field', () => {
  const kinds = pathKinds(schema);
  const isPathList = (node) => node.kind === 'list' && node.config && node.children.has('constraints');
  const lists = [...schema.children.values()].flatMap((top) => [...top.children.values()].filter(isPathList));
  const nameOf = (list) => `/${list.parent.name}/${list.name}`;
  expect(kinds.map(({ list }) => nameOf(list)).sort()).toEqual(lists.map(nameOf).sort());
  expect(kinds).toHaveLength(protos.lookupType('pcegate.v1.Path').fieldsArray.length);
  expect(kinds.flatMap(({ type, list }) => drift(type, list))).toEqual([]);
});

it('has a method for every RPC, field for field', () => {
  const services = protos.lookup('pcegate.v1').nestedArray.filter((item) => item instanceof protobuf.Service);
  const methods = services.flatMap((service) => service.methodsArray);
  const problems = [...schema.operations.values()].flatMap((operation) => {
    const method = methods.find((candidate) => operationOf(schema, candidate) === operation);
    if (!method) return `no method for ${operation.name}`;
    return [
      ...drift(method.resolvedRequestType, operation.input),
      ...drift(method.resolvedResponseType, operation.output),
    ];
  });
  expect(problems).toEqual([]);
});

it('notices a field that is missing, extra, mistyped or without presence, and an enum that differs', () => {
  const source = `syntax = "proto3";
    message Input { uint32 address = 1; uint32 plsp_id = 2; uint64 bandwidth = 3; string colour = 4; }
    message Scope { enum Kind { KIND_UNSPECIFIED = 0; KIND_PCECC = 1; } Kind kind = 1; string name = 2; }`;
  const root = protobuf.parse(source, { keepCase: true }).root.resolveAll();
  expect(drift(root.lookupType('Input'), schema.operations.get('pcegate-speaker:update-lsp').input)).toEqual(
    expect.arrayContaining([
      'Input.colour has no YANG node',
      'Input needs: string address',
      'Input needs: repeated string via',
      'Input needs: optional uint64 bandwidth',
    ]),
  );
  expect(drift(root.lookupType('Scope'), schema.operations.get('pcegate-path:reoptimize').input)).toContainEqual(
    expect.stringContaining('KIND_NATIVE_IP'),
  );
});
