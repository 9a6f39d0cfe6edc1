import type { CommitResult, Edit } from '../../datastore/config/transaction.js';
import { formatPath } from '../../yang/path.js';
import { notFound } from '../http/http-error.js';
import { formatApiPath, type Target } from './api-path.js';
import { addValidators, requireConditions } from './conditions.js';
import { sendEnvelope, type Namespace } from './envelope.js';
import type { Exchange } from './exchange.js';
import type { Encoding } from './media.js';
import { oneOf, type Parameters } from './parameters.js';

const DRY_RUN: Namespace = { name: 'pcegate-restconf', namespace: 'urn:pcegate:yang:pcegate-restconf' };

/** Turns a request into edits. If that fails, the attempt is audited like any other refused write. */
export async function planned<Plan>({ request, datastore }: Exchange, plan: () => Plan): Promise<Plan> {
  try {
    return plan();
  } catch (error) {
    return datastore.refuse(request.principal, `${request.method} ${request.url}`, error);
  }
}

/** Writes under the request's conditions. A dry run is answered here, and gives undefined. */
export async function commit(
  { request, reply, datastore }: Exchange,
  target: Target,
  edits: readonly Edit[],
  parameters: Parameters,
  encoding: Encoding,
): Promise<CommitResult | undefined> {
  const { path } = target;
  const validateOnly = oneOf('dry-run', parameters.get('dry-run'), ['true', 'false']) === 'true';
  const result = await datastore.write(request.principal, {
    edits,
    validateOnly,
    precondition(before) {
      const exists = before.exists(path);
      if (!exists && request.method !== 'PUT') throw notFound(`${formatPath(datastore.schema, path)} does not exist`);
      requireConditions(request.headers, exists ? before.revision(path) : undefined);
    },
  });
  if (validateOnly) {
    const change = result.changes.map((record) => ({
      operation: !record.before ? 'create' : record.after ? 'update' : 'delete',
      target: formatApiPath(record.path),
    }));
    sendEnvelope(reply, encoding, DRY_RUN, 'dry-run', { change });
    return undefined;
  }
  if (result.after.exists(path)) addValidators(reply, result.after.revision(path), encoding);
  return result;
}
