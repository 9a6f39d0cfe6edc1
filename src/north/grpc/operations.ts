import { status } from '@grpc/grpc-js';
import type protobuf from 'protobufjs';
import type { DataObject } from '../../yang/data.js';
import { DataError, type ErrorTag } from '../../yang/error.js';
import { decodeMembers } from '../../yang/json/decode.js';
import type { Operation, Schema } from '../../yang/schema.js';
import type { Call } from './calls.js';
import { fromMessage, toMessage, type Message } from './convert.js';
import { RpcError } from './status.js';

/** What an RPC's own refusals mean. A broken YANG rule has the same tags, but also an error-app-tag. */
const CODES: Partial<Record<ErrorTag, status>> = {
  'data-missing': status.NOT_FOUND,
  'operation-failed': status.FAILED_PRECONDITION,
};

/** The method `ComputePath` runs the RPC `compute-path`, and so on for each. */
export function operationOf(schema: Schema, method: protobuf.Method): Operation | undefined {
  const wanted = method.name.toLowerCase();
  const operations = [...schema.operations.values()];
  return operations.find(({ name, module }) => module.origin === 'own' && name.replaceAll('-', '') === wanted);
}

export async function invoke(
  method: protobuf.Method,
  operation: Operation,
  request: Message,
  call: Call,
): Promise<Message> {
  const { member, input, output } = operation;
  const decode = (): DataObject => {
    const plain = fromMessage(method.resolvedRequestType as protobuf.Type, input, request);
    return decodeMembers(input, plain, { path: [{ member }], forgiving: true });
  };
  try {
    const result = await call.datastore.invoke(call.principal, member, decode);
    return toMessage(method.resolvedResponseType as protobuf.Type, output, result ?? {});
  } catch (error) {
    if (!(error instanceof DataError) || error.appTag !== undefined) throw error;
    const code = CODES[error.tag];
    throw code === undefined ? error : new RpcError(code, error.message);
  }
}
