import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { moduleFileName, MODULES_URL, STREAM_URL } from '../../datastore/library.js';
import { quoted } from '../../yang/error.js';
import { isParent } from '../../yang/schema.js';
import { notFound } from '../http/http-error.js';
import { percentDecoded, resolveTarget, rootTarget, type Target } from './api-path.js';
import { RESTCONF, sendEnvelope, type Envelope } from './envelope.js';
import { streamEvents } from './event-stream.js';
import { admits, READ_METHODS, type Exchange, type RestconfOptions } from './exchange.js';
import { isYangPatch, replyEncoding } from './media.js';
import { openApiDocument } from './openapi.js';
import { invokeOperation, operationList } from './operations.js';
import { oneOf, parseDepth, parseParameters } from './parameters.js';
import { getData, type View } from './read.js';
import { writeData } from './write.js';
import { patchData } from './yang-patch.js';

const ROOT = '/restconf';
const YANG_LIBRARY_VERSION = '2019-01-04';
const DATASTORES: readonly View[] = ['running', 'intended', 'operational'];

/** RFC 8040 §3.1. */
const HOST_META = `<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0"><Link rel="restconf" href="${ROOT}"/></XRD>\n`;

export function addRestconf(app: FastifyInstance, options: RestconfOptions): void {
  const { schema } = options.datastore;
  const serve =
    (handler: (exchange: Exchange, segments: string[]) => Promise<void> | void) =>
    async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
      // The router decodes too early for keys with slashes, so the raw URL is taken apart here.
      const [, path = '', query = ''] = /^(?:\w+:\/\/[^/]*)?([^?]*)\??(.*)$/s.exec(request.url) ?? [];
      reply.header('cache-control', 'no-cache').header('vary', 'accept');
      await handler({ ...options, request, reply, query }, path.split('/').filter(Boolean).slice(1));
      return reply;
    };

  app.all(ROOT, serve(dispatch));
  app.all(`${ROOT}/*`, serve(dispatch));
  for (const encoding of ['json', 'xml'] as const) {
    const stream = (exchange: Exchange): void => {
      if (admits(exchange, READ_METHODS)) streamEvents(exchange, encoding);
    };
    app.all(`${STREAM_URL}/${encoding}`, serve(stream));
  }
  app.get('/.well-known/host-meta', (_, reply) => reply.type('application/xrd+xml').send(HOST_META));
  app.get('/.well-known/host-meta.json', () => ({ links: [{ rel: 'restconf', href: ROOT }] }));
  let openApi: string | undefined;
  app.get('/openapi.json', (_, reply) =>
    reply.type('application/json').send((openApi ??= JSON.stringify(openApiDocument(schema)))),
  );
  app.get<{ Params: { file: string } }>(`${MODULES_URL}/:file`, ({ params: { file } }, reply) => {
    const module = [...schema.modules.values()].find((it) => [moduleFileName(it), `${it.name}.yang`].includes(file));
    if (module?.origin !== 'own') throw notFound(`${quoted(file)} is not one of pcegate's own modules`);
    return reply.type('application/yang').send(module.text);
  });
}

function dispatch(exchange: Exchange, segments: readonly string[]): Promise<void> | void {
  const [resource, ...rest] = segments;
  const [name, ...below] = rest;
  if (resource === undefined) return serveApiRoot(exchange);
  if (resource === 'data') return serveData(exchange, 'data', rest);
  if (resource === 'ds') {
    const view = DATASTORES.find((it) => `ietf-datastores:${it}` === percentDecoded(name ?? ''));
    if (view) return serveData(exchange, view, below);
    throw notFound(`the datastores are ${DATASTORES.map((it) => `ietf-datastores:${it}`).join(', ')}`);
  }
  if (resource === 'operations' && below.length === 0) {
    if (name !== undefined) return invokeOperation(exchange, percentDecoded(name));
    return serveFixed(exchange, resource, operationList(exchange.datastore.schema));
  }
  if (resource === 'yang-library-version' && !name) return serveFixed(exchange, resource, YANG_LIBRARY_VERSION);
  throw notFound(`no such resource; data is under ${ROOT}/data, and RPCs are under ${ROOT}/operations`);
}

function serveFixed(exchange: Exchange, name: string, value: Envelope): void {
  if (!admits(exchange, READ_METHODS)) return;
  parseParameters(exchange.query, []);
  sendEnvelope(exchange.reply, replyEncoding(exchange.request.headers), RESTCONF, name, value);
}

/** RFC 8040 §3.3. */
function serveApiRoot(exchange: Exchange): void {
  const parameters = parseParameters(exchange.query, ['depth', 'fields']);
  const all = new Map<string, Envelope>([
    ['data', {}],
    ['operations', {}],
    ['yang-library-version', YANG_LIBRARY_VERSION],
  ]);
  const levels = parseDepth(parameters.get('depth'));
  const names = parameters.get('fields')?.split(';') ?? (levels > 0 ? [...all.keys()] : []);
  for (const name of names) oneOf('fields', name, [...all.keys()]);
  serveFixed({ ...exchange, query: '' }, 'restconf', Object.fromEntries(names.map((name) => [name, all.get(name)])));
}

function serveData(exchange: Exchange, view: View, segments: readonly string[]): Promise<void> | void {
  const { request, datastore } = exchange;
  const target = resolveTarget(rootTarget(datastore.schema), segments.join('/'));
  if (!admits(exchange, methodsOf(view, target))) return;
  if (READ_METHODS.includes(request.method)) return getData(exchange, view, target);
  if (request.method === 'PATCH' && isYangPatch(request.headers)) return patchData(exchange, target);
  return writeData(exchange, view === 'data' ? `${ROOT}/data` : `${ROOT}/ds/ietf-datastores:${view}`, target);
}

function methodsOf(view: View, { node }: Target): string[] {
  if (view === 'intended' || view === 'operational' || (node.kind !== 'root' && !node.config)) return READ_METHODS;
  const creating = isParent(node) ? ['POST'] : [];
  return [...READ_METHODS, ...creating, 'PUT', 'PATCH', ...(node.kind === 'root' ? [] : ['DELETE'])];
}
