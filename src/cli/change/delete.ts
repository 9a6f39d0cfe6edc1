import { FileError } from '../../files/text.js';
import type { Path } from '../../yang/path.js';
import { recordsOf } from '../client/edits.js';
import type { WaitFlags } from '../client/flags.js';
import { findPaths } from '../client/lookup.js';
import { type PathRef, entryPath, pathLists, pathsIn } from '../client/path-lists.js';
import type { Restconf } from '../client/restconf.js';
import { waitUntilGone } from '../client/wait.js';
import { readDataFile } from '../data-file.js';
import { print } from '../view/output.js';
import { changeLines, recordNamer, rehearse, tally } from './changes.js';
import { follow } from './progress.js';

export interface DeleteFlags extends WaitFlags {
  readonly file?: string;
  readonly dryRun?: boolean;
}

interface Targets {
  readonly records: readonly Path[];
  readonly refs: readonly PathRef[];
}

/** A name must exist. What a file lists need not, so that deleting a file twice is no error. */
export async function remove(client: Restconf, names: readonly string[], flags: DeleteFlags): Promise<void> {
  const { records, refs } = await (flags.file === undefined ? named(client, names) : listed(client, flags.file));
  const edits = records.map((path) => ({ operation: 'remove', path }) as const);
  const changes = await rehearse(client, edits);
  const counts = (tense: 'done' | 'planned'): string => tally(changes, changes.length, tense) || 'nothing to delete';
  if (flags.dryRun) {
    const nameOf = recordNamer(client.schema);
    return print([...changes.map(({ path }) => `- ${nameOf(path)}`), `Dry run: ${counts('planned')}.`]);
  }
  await client.patch(edits);
  const lines = changeLines(client.schema, changes);
  print(lines.length > 0 ? lines : [`Done: ${counts('done')}.`]);
  if (flags.wait) await follow('removed', flags.timeout, (options) => waitUntilGone(client, refs, options));
}

async function named(client: Restconf, names: readonly string[]): Promise<Targets> {
  const configured = pathLists(client.schema).filter(({ node }) => node.config);
  const refs = [...new Set(await findPaths(client, configured, names))];
  return { refs, records: refs.map(({ list, name }) => entryPath(list.path, name)) };
}

async function listed({ schema }: Restconf, file: string): Promise<Targets> {
  const { data } = await readDataFile(file, schema);
  const records = recordsOf(schema, data).flatMap(({ node, path }) => (node.kind === 'list' ? [path] : []));
  if (records.length === 0) throw new FileError(file, 'lists nothing to delete');
  return { records, refs: pathsIn(schema, data) };
}
