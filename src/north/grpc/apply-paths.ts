import type { Edit, PathEdit } from '../../datastore/config/transaction.js';
import { paced } from '../../datastore/read/paced.js';
import { decodeValue } from '../../yang/json/decode.js';
import { formatPath, pathId } from '../../yang/path.js';
import type { Call } from './calls.js';
import { fromMessage, type Message } from './convert.js';
import { dataPath, parseRef, refAt, refMessage, type PathKind, type RefMessage } from './path-kinds.js';
import { invalidArgument } from './status.js';

export interface ApplyRequest {
  readonly paths: readonly Message[];
  readonly delete: readonly RefMessage[];
  readonly validate_only?: boolean;
}

type ApplyResponse = Record<'created' | 'updated' | 'deleted', RefMessage[]>;

/** One transaction. It replaces rather than merges, so running it twice is the same as running it once. */
export async function applyPaths(
  kinds: readonly PathKind[],
  request: ApplyRequest,
  call: Call,
): Promise<ApplyResponse> {
  const { datastore, principal, signal } = call;
  const edits = new Map<string, Edit>();
  for await (const edit of paced(editsOf(kinds, request))) {
    signal.throwIfAborted();
    const id = pathId(edit.path);
    if (edits.has(id)) throw invalidArgument(`${formatPath(datastore.schema, edit.path)}: the request names it twice`);
    edits.set(id, edit);
  }
  const transaction = { edits: [...edits.values()], validateOnly: request.validate_only };
  const response: ApplyResponse = { created: [], updated: [], deleted: [] };
  for (const { path, before, after } of (await datastore.write(principal, transaction)).changes) {
    const ref = refAt(kinds, path);
    if (ref) response[!before ? 'created' : after ? 'updated' : 'deleted'].push(refMessage(ref));
  }
  return response;
}

function* editsOf(kinds: readonly PathKind[], request: ApplyRequest): Generator<PathEdit> {
  for (const ref of request.delete) yield { operation: 'remove', path: dataPath(parseRef(kinds, ref)) };
  for (const [index, message] of request.paths.entries()) {
    const kind = kinds.find(({ field }) => field === message.kind);
    if (!kind) throw invalidArgument(`paths[${index}] needs one of ${kinds.map(({ field }) => field).join(', ')}`);
    const intent = message[kind.field] as Message & RefMessage;
    const path = dataPath(parseRef(kinds, { kind: kind.name, name: intent.name }));
    const value = decodeValue(kind.list, fromMessage(kind.type, kind.list, intent), { path, forgiving: true });
    yield { operation: 'replace', path, value };
  }
}
