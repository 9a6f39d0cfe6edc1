import { status } from '@grpc/grpc-js';
import { paced } from '../../datastore/read/paced.js';
import { formatPath } from '../../yang/path.js';
import type { Call } from './calls.js';
import type { Message } from './convert.js';
import { Page } from './page.js';
import { dataPath, kindsOf, readPath, refId, type PathKind, type PathRef, type RefMessage } from './path-kinds.js';
import { invalidArgument, RpcError } from './status.js';

export interface ListRequest {
  readonly kind?: RefMessage['kind'];
  readonly page_size?: number;
  readonly page_token?: string;
}

const DEFAULT_PAGE_PATHS = 100;
const MAX_PAGE_PATHS = 1000;

export function notFound({ datastore }: Call, ref: PathRef): RpcError {
  return new RpcError(status.NOT_FOUND, `${formatPath(datastore.schema, dataPath(ref))}: there is no such path`);
}

export function getPath(ref: PathRef, call: Call): Message {
  const path = readPath(call, ref);
  if (!path) throw notFound(call, ref);
  return path;
}

/** A token names the last path of its page, so it holds across changes, restarts and controllers. */
export async function listPaths(allKinds: readonly PathKind[], request: ListRequest, call: Call): Promise<Message> {
  const kinds = kindsOf(allKinds, request.kind);
  const size = Math.min(request.page_size || DEFAULT_PAGE_PATHS, MAX_PAGE_PATHS);
  const page = new Page();
  let last = request.page_token ? parseToken(kinds, request.page_token) : undefined;
  for await (const ref of paced(refsOf(call, kinds, last))) {
    if (last && (page.length >= size || page.full)) return { paths: page.take(), next_page_token: tokenOf(last) };
    const path = readPath(call, ref);
    if (path) page.add(path);
    last = ref;
  }
  return { paths: page.take() };
}

/** The paths of these kinds, in order. */
export function* refsOf(
  { datastore, principal }: Call,
  kinds: readonly PathKind[],
  after?: PathRef,
): Generator<PathRef> {
  for (const kind of kinds.slice(after ? kinds.indexOf(after.kind) : 0)) {
    const names = datastore.keys(principal, dataPath({ kind }), kind === after?.kind ? after.name : undefined);
    for (const name of names) yield { kind, name };
  }
}

function tokenOf(ref: PathRef): string {
  return Buffer.from(refId(ref)).toString('base64url');
}

function parseToken(kinds: readonly PathKind[], token: string): PathRef {
  const [, field, name] = /^(\w+)\/(.+)$/s.exec(Buffer.from(token, 'base64url').toString()) ?? [];
  const kind = kinds.find((candidate) => candidate.field === field);
  if (!kind || !name) throw invalidArgument('page_token must be the next_page_token of a call with the same kind');
  return { kind, name };
}
