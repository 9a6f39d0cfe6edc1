import { status } from '@grpc/grpc-js';
import { Pacer } from '../../datastore/read/paced.js';
import type { Query } from '../../datastore/read/query.js';
import { quoted } from '../../yang/error.js';
import type { Schema } from '../../yang/schema.js';
import { RpcError } from '../grpc/status.js';
import { ENCODINGS, type GnmiPath, type ReadRequest } from './messages.js';
import { resolvePath } from './resolve-path.js';
import { Spelling } from './spelling.js';

/** What to read for a requested path, and how to answer. */
export interface Selection {
  readonly query: Query;
  readonly spelling: Spelling;
}

/** Each costs memory for as long as the call lasts. */
const MAX_SELECTIONS = 10_000;

/** For each path of a Get or a subscription, its selections: one, unless it has a wildcard for a name. */
export async function select(
  schema: Schema,
  request: ReadRequest,
  paths: readonly (GnmiPath | undefined)[],
  filter: Pick<Query, 'content' | 'depth'>,
): Promise<Selection[][]> {
  const encoding = ENCODINGS.find((known) => known === (request.encoding ?? 'JSON'));
  if (!encoding) {
    const message = `the encoding ${request.encoding} is unsupported; use one of ${ENCODINGS.join(', ')}`;
    throw new RpcError(status.UNIMPLEMENTED, message);
  }
  const modules = modulesOf(schema, request);
  const selections: Selection[][] = [];
  const pacer = new Pacer();
  let count = 0;
  for (const path of paths) {
    const resolved = resolvePath(schema, request.prefix, path, status.UNIMPLEMENTED);
    count += resolved.patterns.length;
    if (Math.max(count, paths.length) > MAX_SELECTIONS) {
      const message = `the request is over the limit of ${MAX_SELECTIONS} paths; use "*" for a key`;
      throw new RpcError(status.RESOURCE_EXHAUSTED, message);
    }
    selections.push(
      resolved.patterns.map((pattern) => ({
        // A default that is in use counts as a value (§3.3.4).
        query: { ...filter, pattern, modules, defaults: 'report-all' },
        spelling: new Spelling(schema, encoding, request.prefix, resolved, pattern),
      })),
    );
    if (pacer.due) await pacer.rest();
  }
  return selections;
}

/** §2.6. A module's later revisions only add to it, so the version asked for is not compared. */
function modulesOf(schema: Schema, { use_models: models }: ReadRequest): Set<string> | undefined {
  const names = new Set(models.map(({ name = '' }) => name));
  const unknown = [...names].find((name) => !schema.modules.has(name));
  if (unknown !== undefined) {
    throw new RpcError(status.UNIMPLEMENTED, `the model ${quoted(unknown)} is unsupported; Capabilities lists ours`);
  }
  return names.size > 0 ? names : undefined;
}
