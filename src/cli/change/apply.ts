import { FileError } from '../../files/text.js';
import { DataError } from '../../yang/error.js';
import { parseInstanceIdentifier } from '../../yang/value.js';
import { editsFor, recordsOf } from '../client/edits.js';
import type { WaitFlags } from '../client/flags.js';
import { NODES, topologyHint } from '../client/lookup.js';
import { pathsIn } from '../client/path-lists.js';
import { Refusal } from '../client/refusal.js';
import type { Restconf } from '../client/restconf.js';
import { waitUntilUp } from '../client/wait.js';
import { type DataFile, readDataFile } from '../data-file.js';
import { print } from '../view/output.js';
import { changeLines, rehearse, tally } from './changes.js';
import { preview } from './preview.js';
import { follow } from './progress.js';

export interface ApplyFlags extends WaitFlags {
  readonly file: string;
  readonly merge?: boolean;
  readonly dryRun?: boolean;
}

export async function apply(client: Restconf, flags: ApplyFlags): Promise<void> {
  const { schema } = client;
  const operation = flags.merge ? 'merge' : 'replace';
  const file = await readDataFile(flags.file, schema);
  const edits = editsFor(schema, file.data, operation);
  if (edits.length === 0) throw new FileError(flags.file, 'holds nothing to apply');
  const refused = async (error: unknown): Promise<never> => {
    throw await explained(client, file, error, operation);
  };

  const changes = await rehearse(client, edits).catch(refused);
  if (flags.dryRun) {
    print(await preview(client, file.data, changes, operation));
    return print([`Dry run: ${tally(changes, edits.length, 'planned')}.`]);
  }
  await client.patch(edits).catch(refused);
  print([...changeLines(schema, changes), `Applied: ${tally(changes, edits.length, 'done')}.`]);
  if (flags.wait)
    await follow('up', flags.timeout, (options) => waitUntilUp(client, pathsIn(schema, file.data), options));
}

/** Gives the controller's refusal the line of the file that it is about, and advice. */
async function explained(client: Restconf, file: DataFile, error: unknown, operation: string): Promise<unknown> {
  if (!(error instanceof Refusal) || error.path === undefined) return error;
  const added = recordsOf(client.schema, file.data).flatMap(({ path: [top, entry] }) =>
    top?.member === NODES[0]?.member ? (entry?.key ?? []) : [],
  );
  const isPartial = error.tag === 'missing-element' && operation === 'replace';
  const advice = isPartial ? ' (to change part of an entry, add --merge)' : await topologyHint(client, error, added);
  const path = parseInstanceIdentifier(client.schema, error.path);
  return file.locate(new DataError('invalid-value', error.message + advice, { path }));
}
