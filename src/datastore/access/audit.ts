import type { Logger } from 'pino';
import { messageOf } from '../../base/message-of.js';
import { formatPath } from '../../yang/path.js';
import type { Schema } from '../../yang/schema.js';
import type { Edit } from '../config/transaction.js';
import { pathOf } from '../read/pattern.js';
import { ServiceError } from '../service-error.js';
import type { Principal } from './principal.js';

/** These keep a line to a few kilobytes, whatever the request. */
const MAX_LISTED = 10;
const MAX_TEXT = 300;

export const clipped = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}...` : text);

export function requireWriter({ name, role }: Principal): void {
  if (role !== 'read-write') throw new ServiceError('permission-denied', `user ${JSON.stringify(name)} is read-only`);
}

/** Operations and paths only: a value may be a secret. */
export function describeEdits(schema: Schema, edits: readonly Edit[]): object {
  const listed = edits.slice(0, MAX_LISTED).map((edit) => {
    const path = 'path' in edit ? edit.path : pathOf(edit.pattern);
    return clipped(`${edit.operation} ${formatPath(schema, path)}`);
  });
  return { edits: listed, editCount: edits.length };
}

/** Runs something that only a writer may do, and logs who asked for what, and how it ended. */
export async function audited<Result>(
  log: Logger,
  principal: Principal,
  what: { readonly action: string },
  run: () => Promise<Result>,
  summary: (result: Result) => object = () => ({}),
): Promise<Result> {
  const entry = { user: principal.name, protocol: principal.protocol, address: principal.address, ...what };
  try {
    requireWriter(principal);
    const result = await run();
    log.info({ ...entry, outcome: 'done', ...summary(result) }, 'audit');
    return result;
  } catch (error) {
    const outcome = principal.role === 'read-write' ? 'refused' : 'denied';
    log.info({ ...entry, outcome, reason: clipped(messageOf(error)) }, 'audit');
    throw error;
  }
}
