import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { ServiceError, type ServiceErrorCode } from '../../datastore/service-error.js';
import { DataError, type ErrorTag } from '../../yang/error.js';
import { formatInstanceIdentifier, type Path } from '../../yang/path.js';
import type { Schema } from '../../yang/schema.js';
import { xmlInstanceIdentifier } from '../../yang/xml/encode.js';
import { HttpError, Status } from '../http/http-error.js';
import { RESTCONF, sendEnvelope, Spelled, type Envelope } from './envelope.js';
import { preferredEncoding } from './media.js';

/** RFC 8040 §7. The other tags are 400. */
const STATUS_OF_TAG: Partial<Record<ErrorTag, number>> = {
  'in-use': Status.conflict,
  'too-big': Status.contentTooLarge,
  'access-denied': Status.forbidden,
  'lock-denied': Status.conflict,
  'resource-denied': Status.conflict,
  'rollback-failed': Status.internalError,
  'data-exists': Status.conflict,
  'data-missing': Status.conflict,
  'operation-not-supported': Status.notImplemented,
  'operation-failed': Status.preconditionFailed,
  'partial-operation': Status.internalError,
};

const OF_SERVICE_ERROR: Record<ServiceErrorCode, [number, ErrorTag]> = {
  unauthenticated: [Status.unauthorized, 'access-denied'],
  'permission-denied': [Status.forbidden, 'access-denied'],
  unavailable: [Status.unavailable, 'operation-failed'],
  'resource-exhausted': [Status.tooManyRequests, 'resource-denied'],
  'failed-precondition': [Status.conflict, 'in-use'],
};

const CHALLENGES = ['Basic realm="pcegate", charset="UTF-8"', 'Bearer realm="pcegate"'];

interface Failure {
  readonly status: number;
  /** The content of an `errors` container. */
  readonly errors: Envelope;
}

export function failureOf(error: DataError | HttpError, schema: Schema): Failure {
  const data = error instanceof DataError ? error : undefined;
  const entry = {
    'error-type': error.tag === 'malformed-message' ? 'rpc' : data ? 'application' : 'protocol',
    'error-tag': error.tag,
    'error-app-tag': data?.appTag,
    'error-path': data?.path?.length ? errorPath(schema, data.path) : undefined,
    'error-message': error.message,
  };
  const status = error instanceof HttpError ? error.status : (STATUS_OF_TAG[error.tag] ?? Status.badRequest);
  return { status, errors: { error: [entry] } };
}

/** Undefined for a fault of ours. */
function refusalOf(error: unknown): DataError | HttpError | undefined {
  if (error instanceof DataError || error instanceof HttpError) return error;
  if (error instanceof ServiceError) return new HttpError(...OF_SERVICE_ERROR[error.code], error.message);
  // Fastify's own refusals, as of a malformed Content-Type.
  if (!(error instanceof Error && 'statusCode' in error && Number(error.statusCode) < Status.internalError)) return;
  return new HttpError(Number(error.statusCode), 'invalid-value', error.message);
}

export function sendError(
  request: FastifyRequest,
  reply: FastifyReply,
  error: unknown,
  schema: Schema,
  log: Logger,
): void {
  const refusal = refusalOf(error);
  if (!refusal) log.error({ err: error, method: request.method }, 'an HTTP request failed');
  const { status, errors } = failureOf(
    refusal ?? new HttpError(Status.internalError, 'operation-failed', "internal error; see the controller's log"),
    schema,
  );
  if (status === Status.unauthorized) reply.header('www-authenticate', CHALLENGES);
  sendEnvelope(reply.code(status), preferredEncoding(request.headers) ?? 'json', RESTCONF, 'errors', errors);
}

function errorPath(schema: Schema, path: Path): Spelled {
  const { text, declarations } = xmlInstanceIdentifier(schema, path);
  return new Spelled(formatInstanceIdentifier(schema, path), (name) => `<${name}${declarations}>${text}</${name}>`);
}
