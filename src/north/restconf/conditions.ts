import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { Revision } from '../../datastore/config/transaction.js';
import { HttpError, Status } from '../http/http-error.js';
import type { Encoding } from './media.js';

/** Each encoding has its own entity tag (RFC 8040 §3.4.1.2). */
const entityTag = ({ tag }: Revision, encoding: Encoding): string => `"${tag}-${encoding}"`;

const lastModified = ({ time }: Revision): string => new Date(time).toUTCString();

export function addValidators(reply: FastifyReply, revision: Revision, encoding: Encoding): void {
  reply.header('etag', entityTag(revision, encoding)).header('last-modified', lastModified(revision));
}

function lists(header: string, revision: Revision | undefined, encodings: readonly Encoding[]): boolean {
  if (!revision) return false;
  const given = header.split(',').map((tag) => tag.trim());
  return given.includes('*') || encodings.some((encoding) => given.includes(entityTag(revision, encoding)));
}

const failed = (header: string): HttpError =>
  new HttpError(Status.preconditionFailed, 'operation-failed', `${header} does not hold; read the resource again`);

/** Throws unless `If-Match` or `If-Unmodified-Since` holds (RFC 7232 §6). No revision means no resource. */
export function requireUnchanged(headers: IncomingHttpHeaders, revision: Revision | undefined): void {
  const { 'if-match': match, 'if-unmodified-since': since } = headers;
  if (match !== undefined) {
    if (!lists(match, revision, ['json', 'xml'])) throw failed('If-Match');
  } else if (since !== undefined && revision && Date.parse(lastModified(revision)) > Date.parse(since)) {
    throw failed('If-Unmodified-Since');
  }
}

/** All the conditions of a write. */
export function requireConditions(headers: IncomingHttpHeaders, revision: Revision | undefined): void {
  requireUnchanged(headers, revision);
  const noneMatch = headers['if-none-match']?.replaceAll('W/', '');
  if (noneMatch !== undefined && lists(noneMatch, revision, ['json', 'xml'])) throw failed('If-None-Match');
}

export function clientIsCurrent(headers: IncomingHttpHeaders, revision: Revision, encoding: Encoding): boolean {
  const { 'if-none-match': noneMatch, 'if-modified-since': since } = headers;
  if (noneMatch !== undefined) return lists(noneMatch.replaceAll('W/', ''), revision, [encoding]);
  return since !== undefined && Date.parse(lastModified(revision)) <= Date.parse(since);
}
