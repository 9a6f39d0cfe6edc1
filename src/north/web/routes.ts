import type { FastifyInstance, FastifyReply, FastifyRequest, onSendHookHandler } from 'fastify';
import type { Datastore } from '../../datastore/api.js';
import { badRequest, notFound, Status } from '../http/http-error.js';
import { answer } from './answer.js';
import { loadAssets, type Asset } from './assets.js';
import { SharedMirror } from './shared-mirror.js';
import type { Question } from './view.js';

/** The page may load and call only this server, may not be framed, and cannot turn a string into markup. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

/** Every word of a search is looked for in every row. */
const MAX_SEARCH_LENGTH = 256;

/** The page at `/`, its files under `/web/`, and `/web/view`, which it asks for all that it shows. */
export function webRoutes(datastore: Datastore): (app: FastifyInstance) => void {
  return (app) => {
    const mirror = new SharedMirror(datastore);
    let assets: ReadonlyMap<string, Asset> | undefined;

    async function sendAsset(name: string, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
      const asset = (assets ??= await loadAssets()).get(name);
      if (!asset) throw notFound('the web page has no such file');
      const { type, bytes, etag } = asset;
      reply.headers({ etag, 'cache-control': 'no-cache', 'content-security-policy': CONTENT_SECURITY_POLICY });
      return request.headers['if-none-match'] === etag
        ? reply.code(Status.notModified).send()
        : reply.type(type).send(bytes);
    }

    app.get('/', { onSend: showRefusal }, (request, reply) => sendAsset('index.html', request, reply));
    app.get<{ Params: { '*': string } }>('/web/*', (request, reply) => sendAsset(request.params['*'], request, reply));
    app.get<{ Querystring: Record<string, unknown> }>('/web/view', async ({ principal, query }, reply) => {
      const question = parseQuestion(query);
      reply.header('cache-control', 'no-store');
      return answer(datastore, principal, await mirror.get(), question);
    });
    app.addHook('onClose', (_, done) => {
      mirror.close();
      done();
    });
  };
}

/** A browser would save RESTCONF's errors as a file, as when its login prompt is cancelled. */
const showRefusal: onSendHookHandler = (_, reply, payload, done) => {
  if (reply.statusCode >= Status.badRequest) reply.type('text/plain; charset=utf-8');
  done(
    null,
    reply.statusCode === Status.unauthorized ? 'pcegate needs a login. Reload the page to give one.\n' : payload,
  );
};

function parseQuestion(query: Record<string, unknown>): Question {
  if (Object.values(query).some((value) => typeof value !== 'string')) throw badRequest('give each parameter once');
  const question: Question = query;
  const { length } = question.search ?? '';
  if (length > MAX_SEARCH_LENGTH)
    throw badRequest(`a search has at most ${MAX_SEARCH_LENGTH} characters, not ${length}`);
  return question;
}
