import { status } from '@grpc/grpc-js';
import type { Logger } from 'pino';
import { ServiceError, type ServiceErrorCode } from '../../datastore/service-error.js';
import { DataError, type ErrorTag } from '../../yang/error.js';

/** A refusal that only gRPC has words for. */
export class RpcError extends Error {
  override readonly name = 'RpcError';

  constructor(
    readonly code: status,
    message: string,
  ) {
    super(message);
  }
}

export function invalidArgument(message: string): RpcError {
  return new RpcError(status.INVALID_ARGUMENT, message);
}

const SERVICE_CODES: Record<ServiceErrorCode, status> = {
  unauthenticated: status.UNAUTHENTICATED,
  'permission-denied': status.PERMISSION_DENIED,
  unavailable: status.UNAVAILABLE,
  'resource-exhausted': status.RESOURCE_EXHAUSTED,
  'failed-precondition': status.FAILED_PRECONDITION,
};

/** Any other tag means that the request itself is wrong. */
const DATA_CODES: Partial<Record<ErrorTag, status>> = {
  'too-big': status.RESOURCE_EXHAUSTED,
  'resource-denied': status.RESOURCE_EXHAUSTED,
  'access-denied': status.PERMISSION_DENIED,
  'in-use': status.FAILED_PRECONDITION,
  'lock-denied': status.FAILED_PRECONDITION,
  'data-exists': status.ALREADY_EXISTS,
  'operation-not-supported': status.UNIMPLEMENTED,
};

/** The message travels percent-encoded in a trailer, and many clients drop trailers over 8 KiB. */
const MAX_DETAILS_BYTES = 2000;

/** What the client is told of an error. A mistake of ours goes to the log instead. */
export function statusOf(error: unknown, log: Logger): { code: status; details: string } {
  const code = codeOf(error);
  if (code !== undefined && error instanceof Error) {
    return { code, details: Buffer.from(error.message).toString('utf8', 0, MAX_DETAILS_BYTES) };
  }
  log.error({ err: error }, 'a gRPC call failed');
  return { code: status.INTERNAL, details: "internal error; the controller's log has the cause" };
}

function codeOf(error: unknown): status | undefined {
  if (error instanceof RpcError) return error.code;
  if (error instanceof ServiceError) return SERVICE_CODES[error.code];
  if (error instanceof DataError) return DATA_CODES[error.tag] ?? status.INVALID_ARGUMENT;
  return undefined;
}
