import { status } from '@grpc/grpc-js';
import type { Edit } from '../../datastore/config/transaction.js';
import { targetOf, pathOf } from '../../datastore/read/pattern.js';
import type { Pattern } from '../../datastore/read/query.js';
import type { DataObject } from '../../yang/data.js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import { DataError } from '../../yang/error.js';
import { decodeValue } from '../../yang/json/decode.js';
import type { Path } from '../../yang/path.js';
import type { Schema } from '../../yang/schema.js';
import { invalidArgument } from '../grpc/status.js';
import { plainValue } from './decode-value.js';
import type { GnmiPath, GnmiUpdate } from './messages.js';
import { isWildcard, resolvePath } from './resolve-path.js';

/** What the operations of one Set share. */
export interface SetContext {
  readonly schema: Schema;
  readonly prefix?: GnmiPath;
  readonly limits: DocumentLimits;
}

/** Wildcards are expanded, and a path without data is no error (§3.4.6). */
export function deleteEdits({ schema, prefix }: SetContext, path: GnmiPath): Edit[] {
  const { patterns } = resolvePath(schema, prefix, path, status.NOT_FOUND);
  const configured = patterns.filter(isConfiguration);
  if (configured.length === 0) throw readOnly(schema, patterns[0] ?? []);
  return configured.map(removal);
}

/** The edits of a replace or an update (§3.4.4). */
export function writeEdits(context: SetContext, operation: 'replace' | 'merge', update: GnmiUpdate): Edit[] {
  const { schema, prefix } = context;
  const { elements, module, patterns } = resolvePath(schema, prefix, update.path, status.NOT_FOUND);
  if (elements.some(({ name }) => isWildcard(name)))
    throw invalidArgument('a write cannot have a wildcard in its path');
  const pattern = elements.length === 0 ? [] : (patterns[0] ?? []);
  if (!isConfiguration(pattern)) throw readOnly(schema, pattern);
  const path = concretePath(schema, pattern);
  const node = targetOf(schema, pattern);
  const value = decodeValue(node, written(context, operation, pattern, update), { path, forgiving: true });
  if (module === undefined || pattern.length > 0) return [{ operation, path, value }];

  // The root of one module's origin: the other modules stay as they are (§2.7.3).
  const foreign = Object.keys(value as DataObject).find((member) => !member.startsWith(`${module}:`));
  if (foreign !== undefined) throw invalidArgument(`${foreign} is outside the origin ${module}`);
  const cleared = operation === 'replace' ? patterns.filter(isConfiguration).map(removal) : [];
  return [...cleared, { operation: 'merge', path, value }];
}

function written({ schema, limits }: SetContext, operation: string, pattern: Pattern, { val }: GnmiUpdate): unknown {
  try {
    const plain = plainValue(targetOf(schema, pattern), val, limits);
    if (!pattern.at(-1)?.keys) return plain;
    const entry: unknown = Array.isArray(plain) && plain.length === 1 ? plain[0] : plain;
    if (operation === 'replace' && typeof entry === 'object' && entry && Object.keys(entry).length === 0) {
      throw new DataError('invalid-value', 'an entry cannot be replaced with nothing; use delete');
    }
    return entry;
  } catch (error) {
    throw error instanceof DataError
      ? new DataError(error.tag, error.reason, { schema, path: pathOf(pattern) })
      : error;
  }
}

/** Only a list at the very end may go without keys, and then stands for the whole list (§3.4.5). */
function concretePath(schema: Schema, pattern: Pattern): Path {
  const path = pathOf(pattern);
  for (const [index, { node, keys }] of pattern.entries()) {
    const wholeList = !keys && index === pattern.length - 1;
    if (node.kind !== 'list' || wholeList || path[index]?.key !== undefined) continue;
    const reason = `a write needs a value other than "*" for each key: ${node.keys.map(({ name }) => name).join(', ')}`;
    throw new DataError('invalid-value', reason, { schema, path: path.slice(0, index + 1) });
  }
  return path;
}

function removal(pattern: Pattern): Edit {
  return { operation: 'remove-matching', pattern };
}

function isConfiguration(pattern: Pattern): boolean {
  return pattern.every(({ node }) => node.config);
}

function readOnly(schema: Schema, pattern: Pattern): DataError {
  return new DataError('invalid-value', 'this is state, which cannot be changed', { schema, path: pathOf(pattern) });
}
