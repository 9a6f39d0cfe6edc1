import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { Datastore } from '../../datastore/api.js';
import { paced } from '../../datastore/read/paced.js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import { HttpError, Status } from '../http/http-error.js';
import { encodeDocument, type Document } from './document.js';
import { sendText } from './envelope.js';
import { DATA_TYPE, PATCH_TYPE, type Encoding } from './media.js';

export interface RestconfOptions {
  readonly datastore: Datastore;
  readonly log: Logger;
  readonly limits: DocumentLimits;
}

/** One request being answered. */
export interface Exchange extends RestconfOptions {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** The URL's query, still encoded. */
  readonly query: string;
}

export const READ_METHODS = ['GET', 'HEAD'];

/** Answers OPTIONS, refuses other methods than these, and returns true if the request is still to be answered. */
export function admits({ request, reply }: Exchange, methods: readonly string[]): boolean {
  if (methods.includes(request.method)) return true;
  const allowed = [...methods, 'OPTIONS'].join(', ');
  reply.header('allow', allowed);
  if (request.method !== 'OPTIONS') {
    throw new HttpError(Status.methodNotAllowed, 'operation-not-supported', `this resource allows only ${allowed}`);
  }
  const patchTypes = [DATA_TYPE, PATCH_TYPE].flatMap((types) => Object.values(types));
  if (methods.includes('PATCH')) reply.header('accept-patch', patchTypes.join(', '));
  reply.send();
  return false;
}

/** `scheme://host:port`, as the client reached us. */
export const originOf = ({ protocol, host }: FastifyRequest): string => (host ? `${protocol}://${host}` : '');

/** A reply up to this long is sent whole, with its length. */
const MAX_UNSTREAMED = 64 * 1024;

/** Sends a node as a document. A long one is rendered only as fast as the client reads it. */
export function sendData({ request, reply, log }: Exchange, encoding: Encoding, document: Document): void {
  const chunks = encodeDocument(document, encoding);
  let start = '';
  while (start.length <= MAX_UNSTREAMED) {
    const next = chunks.next();
    if (next.done) return void sendText(reply, encoding, start);
    start += next.value;
  }
  async function* whole(): AsyncGenerator<string> {
    yield start;
    yield* paced(chunks);
  }
  const stream = Readable.from(request.method === 'HEAD' ? [] : whole(), { objectMode: false });
  stream.on('error', (error) => log.error({ err: error }, 'a RESTCONF reply was cut short'));
  reply.type(DATA_TYPE[encoding]).send(stream);
}
