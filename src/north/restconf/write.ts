import type { PathEdit } from '../../datastore/config/transaction.js';
import { DataError } from '../../yang/error.js';
import { badRequest, Status } from '../http/http-error.js';
import { formatApiPath, rootTarget, type Target } from './api-path.js';
import { commit, planned } from './commit.js';
import { addValidators } from './conditions.js';
import { contentOf } from './content.js';
import { originOf, type Exchange } from './exchange.js';
import { preferredEncoding } from './media.js';
import { parseParameters, parsePosition, type Parameters } from './parameters.js';
import { childValue, requireInstance, targetValue } from './values.js';

/** POST, PUT, plain PATCH and DELETE (RFC 8040 §4.4 to §4.7). `base` is the URL of the datastore. */
export async function writeData(exchange: Exchange, base: string, target: Target): Promise<void> {
  const { request, reply, query, datastore } = exchange;
  const { method } = request;
  const encoding = preferredEncoding(request.headers) ?? 'json';
  const { edit, parameters } = await planned(exchange, () => {
    const placing = method === 'POST' || method === 'PUT' ? ['insert', 'point'] : [];
    const given = parseParameters(query, [...placing, 'dry-run']);
    return { edit: editOf(exchange, target, given), parameters: given };
  });
  const result = await commit(exchange, target, [edit], parameters, encoding).catch((error: unknown) => {
    // RFC 8040 §4.4.1 names another tag than NETCONF does.
    if (!(error instanceof DataError && error.tag === 'data-exists')) throw error;
    throw new DataError('resource-denied', error.reason, { schema: datastore.schema, path: error.path });
  });
  if (!result) return;
  if (method === 'POST') {
    addValidators(reply, result.after.revision(edit.path), encoding);
    reply.header('location', originOf(request) + base + formatApiPath(edit.path));
  }
  const created = method === 'POST' || !result.before.exists(target.path);
  reply.code(created ? Status.created : Status.noContent).send();
}

function editOf({ request, limits, datastore }: Exchange, target: Target, parameters: Parameters): PathEdit {
  const { method } = request;
  requireInstance(target);
  if (method === 'DELETE') return { operation: 'remove', path: target.path };
  const content = contentOf(request, limits);
  if (!content) throw badRequest(`${method} needs a body`);
  const { path, value } =
    method === 'POST' ? childValue(target, content) : { path: target.path, value: targetValue(target, content) };
  const position = parsePosition(path, rootTarget(datastore.schema), parameters.get('insert'), parameters.get('point'));
  return { operation: method === 'POST' ? 'create' : method === 'PUT' ? 'replace' : 'merge', path, value, position };
}
