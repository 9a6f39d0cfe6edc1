import type { Edit } from '../../datastore/config/transaction.js';
import { EditError } from '../../datastore/config/version.js';
import { DataError, quoted } from '../../yang/error.js';
import { badRequest, HttpError, Status } from '../http/http-error.js';
import { resolveTarget, type Target } from './api-path.js';
import { commit, planned } from './commit.js';
import { contentOf, unwrap, type Content } from './content.js';
import { sendEnvelope, YANG_PATCH } from './envelope.js';
import { failureOf } from './errors.js';
import type { Exchange } from './exchange.js';
import { replyEncoding } from './media.js';
import { oneOf, parseParameters, parsePosition } from './parameters.js';
import { requireInstance, targetValue } from './values.js';

const OPERATIONS = ['create', 'delete', 'insert', 'merge', 'move', 'replace', 'remove'] as const;

/** RFC 8072. */
export async function patchData(exchange: Exchange, target: Target): Promise<void> {
  const { request, reply, query, limits, datastore } = exchange;
  const encoding = replyEncoding(request.headers);
  const { parameters, patchId, entries, ids } = await planned(exchange, () => {
    requireInstance(target);
    return { parameters: parseParameters(query, ['dry-run']), ...parsePatch(contentOf(request, limits)) };
  });
  const send = (status: number, outcome: object): void =>
    void sendEnvelope(reply.code(status), encoding, YANG_PATCH, 'yang-patch-status', {
      'patch-id': patchId,
      ...outcome,
    });

  const edits: Edit[] = [];
  try {
    await planned(exchange, () => entries.forEach((entry) => edits.push(editOf(entry, target))));
    if (await commit(exchange, target, edits, parameters, encoding)) send(Status.ok, { ok: [null] });
  } catch (error) {
    const undecoded = edits.length < entries.length;
    if (!(error instanceof DataError || (undecoded && error instanceof HttpError))) throw error;
    const { status, errors } = failureOf(error, datastore.schema);
    const id = ids[error instanceof EditError ? error.editIndex : edits.length];
    if (id === undefined) return send(status, { errors });
    // Deleting or moving what does not exist (RFC 8072 §2.2, as corrected by its erratum).
    const missing = error.tag === 'data-missing';
    send(missing ? Status.notFound : status, { 'edit-status': { edit: [{ 'edit-id': id, errors }] } });
  }
}

function parsePatch(body: Content | undefined): { patchId: string; entries: Content[]; ids: string[] } {
  if (!body) throw badRequest('PATCH needs a body');
  const patch = unwrap(body, YANG_PATCH, 'yang-patch');
  onlyThese(patch, ['patch-id', 'comment', 'edit']);
  const entries = patch.all(YANG_PATCH, 'edit');
  const ids = entries.map((entry) => required(entry, 'edit-id'));
  if (new Set(ids).size < ids.length) throw badRequest('two edits have the same edit-id');
  return { patchId: required(patch, 'patch-id'), entries, ids };
}

function editOf(entry: Content, base: Target): Edit {
  onlyThese(entry, ['edit-id', 'operation', 'target', 'point', 'where', 'value']);
  const operation = oneOf('operation', required(entry, 'operation'), OPERATIONS) ?? 'merge';
  const target = resolveTarget(base, required(entry, 'target'));
  const { path } = target;
  if (path.length === 0) throw badRequest('the target of an edit cannot be the whole datastore');
  requireInstance(target);
  const placed = parsePosition(path, base, entry.text(YANG_PATCH, 'where'), entry.text(YANG_PATCH, 'point'));
  if (placed && operation !== 'insert' && operation !== 'move') throw badRequest('only insert and move take "where"');
  const position = placed ?? { where: 'last' };
  const [content] = entry.all(YANG_PATCH, 'value');
  if (operation === 'delete' || operation === 'remove' || operation === 'move') {
    if (content) throw badRequest(`${operation} takes no value`);
    return operation === 'move' ? { operation, path, position } : { operation, path };
  }
  if (!content) throw new DataError('missing-element', `${operation} needs a value`);
  const value = targetValue(target, content);
  return operation === 'insert' ? { operation: 'create', path, value, position } : { operation, path, value };
}

function required(content: Content, name: string): string {
  const text = content.text(YANG_PATCH, name);
  if (text === undefined) throw new DataError('missing-element', `the YANG Patch lacks ${name}`);
  return text;
}

function onlyThese({ names }: Content, known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new DataError('unknown-element', `a YANG Patch has no ${quoted(unknown)} here`);
}
