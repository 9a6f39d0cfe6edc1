import { fileURLToPath } from 'node:url';
import { fromJSON, type ServiceDefinition } from '@grpc/proto-loader';
import protobuf from 'protobufjs';
import { DEFAULT_DOCUMENT_LIMITS, tooManyValues } from '../../yang/document-limits.js';
import { holdsMoreValues } from './count-values.js';

const FOLDER = new URL('../../../proto/', import.meta.url);
const FILES = ['gnmi/gnmi.proto', 'pcegate/v1/path_service.proto', 'pcegate/v1/session_service.proto'];

/** Everything in proto/. */
export const protos = new protobuf.Root();
protos.resolvePath = (_importer, file) => fileURLToPath(new URL(file, FOLDER));
protos.loadSync(FILES, { keepCase: true }).resolveAll();

/**
 * In a decoded message an unset field is absent, a repeated one is always an array, 64-bit numbers and enum values
 * are text, and a oneof's name holds the name of its field that is set.
 */
const definitions = fromJSON(protos.toJSON(), { longs: String, enums: String, arrays: true, oneofs: true });

/** Its methods also take a reply that is already encoded, so that one encoding can serve many clients. */
export function serviceDefinition(name: string, limits = DEFAULT_DOCUMENT_LIMITS): ServiceDefinition {
  const methods = Object.entries(definitions[name] as ServiceDefinition).map(([method, definition]) => {
    const responseSerialize = (reply: object): Buffer =>
      Buffer.isBuffer(reply) ? reply : definition.responseSerialize(reply);
    const type = protos.lookupService(name).methods[method]?.resolvedRequestType;
    // Returned for `metering` to report: grpc-js would hide the words of an error that is thrown here.
    const requestDeserialize = (bytes: Buffer): object =>
      type && holdsMoreValues(type, bytes, limits.values)
        ? tooManyValues(limits)
        : definition.requestDeserialize(bytes);
    return [method, { ...definition, requestDeserialize, responseSerialize }] as const;
  });
  return Object.fromEntries(methods);
}
