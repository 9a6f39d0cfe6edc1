import { Status } from '../../north/http/http-error.js';
import { Unavailable } from './http.js';

/** One entry of a RESTCONF `errors` container (RFC 8040 §7.1). */
interface ReportedError {
  readonly 'error-tag'?: string;
  readonly 'error-path'?: string;
  readonly 'error-message'?: string;
}

/** The controller understood a request, and said no. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    /** The data at fault, as an instance identifier. */
    readonly path?: string,
    readonly tag?: string,
  ) {
    super(message);
  }
}

export function refusalOf({ origin }: URL, status: number, body: string): Error {
  const { 'error-message': message, 'error-path': path, 'error-tag': tag } = reportedError(body) ?? {};
  if (message === undefined) return new Error(`${origin} is not a pcegate controller: it answers HTTP ${status}`);
  if (status === Status.unavailable) return new Unavailable(`${origin} does not serve: ${message}`);
  const advice = status === Status.unauthorized ? '; set PCEGATE_TOKEN, or give --user' : '';
  return new Refusal(message + advice, status, path, tag);
}

/** A YANG Patch puts the error deeper than other requests do. */
function reportedError(body: string): ReportedError | undefined {
  let found: ReportedError | undefined;
  try {
    JSON.parse(body, (name, value: unknown) => {
      if (name === 'error' && Array.isArray(value)) found ??= value[0] as ReportedError;
      return value;
    });
  } catch {
    return undefined;
  }
  return found;
}
