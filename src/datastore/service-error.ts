/** Why a request was refused whatever its data. The names are gRPC's. */
export type ServiceErrorCode =
  'unauthenticated' | 'permission-denied' | 'unavailable' | 'resource-exhausted' | 'failed-precondition';

/** The datastore throws this, or a `DataError` when the fault is in the data. Anything else is an internal error. */
export class ServiceError extends Error {
  override readonly name = 'ServiceError';

  constructor(
    readonly code: ServiceErrorCode,
    message: string,
  ) {
    super(message);
  }
}
