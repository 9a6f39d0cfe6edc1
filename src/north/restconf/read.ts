import { patternOf } from '../../datastore/read/pattern.js';
import type { Match, Query } from '../../datastore/read/query.js';
import { KeyedList, type DataObject, type DataValue } from '../../yang/data.js';
import { formatPath } from '../../yang/path.js';
import { isParent, type SchemaNode } from '../../yang/schema.js';
import { badRequest, notFound, Status } from '../http/http-error.js';
import { isWholeList, type Target } from './api-path.js';
import { addValidators, clientIsCurrent, requireUnchanged } from './conditions.js';
import { originOf, sendData, type Exchange } from './exchange.js';
import { replyEncoding } from './media.js';
import { oneOf, parseDepth, parseFields, parseParameters } from './parameters.js';

/** `/restconf/data`, or a datastore of RFC 8527. */
export type View = 'data' | 'running' | 'intended' | 'operational';

export function getData(exchange: Exchange, view: View, target: Target): void {
  const { request, reply, datastore } = exchange;
  const { node, path } = target;
  const encoding = replyEncoding(request.headers);
  const query = queryOf(exchange, view, target);
  const snapshot = datastore.snapshot(request.principal);
  const matches = datastore.read(request.principal, query)[Symbol.iterator]();
  const [first, second] = [matches.next(), matches.next()].map((step) => (step.done ? undefined : step.value));
  if (!first) throw notFound(`${formatPath(datastore.schema, path)} does not exist`);
  if (encoding === 'xml' && (second || (Array.isArray(first.value) && first.value.length > 1))) {
    throw badRequest('XML can hold only one entry at the top; name one, read the parent, or accept JSON');
  }
  if (view !== 'operational' && (node.kind === 'root' || node.config)) {
    const revision = snapshot.revision(path);
    requireUnchanged(request.headers, revision);
    addValidators(reply, revision, encoding);
    // A revision follows configuration only (RFC 8040 §3.4.1), so it cannot vouch for a reply with state in it.
    const vouched = query.content === 'config' || !holdsState(node);
    if (vouched && clientIsCurrent(request.headers, revision, encoding))
      return void reply.code(Status.notModified).send();
  }
  const keyed = node.kind === 'list' && node.keys.length > 0;
  const value = !keyed ? first.value : isWholeList(target) ? entries([first, second], matches) : [first.value];
  sendData(exchange, encoding, { node, value: value as DataValue, tagged: query.defaults === 'report-all-tagged' });
}

function queryOf({ request, query, datastore }: Exchange, view: View, target: Target): Query {
  const parameters = parseParameters(query, ['content', 'depth', 'fields', 'with-defaults']);
  const content = oneOf('content', parameters.get('content'), ['config', 'nonconfig', 'all']);
  const configOnly = view === 'running' || view === 'intended';
  if (configOnly && content === 'nonconfig') throw badRequest(`the ${view} datastore holds only configuration`);
  const modes = ['explicit', 'report-all', 'report-all-tagged', 'trim'] as const;
  const mode = oneOf('with-defaults', parameters.get('with-defaults'), modes);
  // Defaults in use show in the operational datastore (RFC 8527 §3.2.1), and for a leaf target (RFC 8040 §3.5.4).
  const inUse =
    view === 'operational' ? (mode ?? 'explicit') === 'explicit' : view === 'data' && !mode && !isParent(target.node);
  const fields = parameters.get('fields');
  return {
    pattern: patternOf(datastore.schema, target.path),
    content: configOnly ? 'config' : content === 'nonconfig' ? 'state' : content,
    defaults: inUse ? 'report-all' : mode,
    depth: parseDepth(parameters.get('depth')),
    outline: true,
    fields: fields === undefined ? undefined : parseFields(fields, target),
    origin: originOf(request),
  };
}

function holdsState(node: SchemaNode): boolean {
  return (node.kind !== 'root' && !node.config) || (isParent(node) && [...node.children.values()].some(holdsState));
}

/** The matches as a list, to be read once and in order. */
function entries(taken: readonly (Match | undefined)[], rest: Iterator<Match>): KeyedList {
  return new KeyedList(
    () => undefined,
    function* () {
      for (const match of taken) if (match) yield match.value as DataObject;
      for (let next = rest.next(); !next.done; next = rest.next()) yield next.value.value as DataObject;
    },
  );
}
