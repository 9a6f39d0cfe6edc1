import type { Lab } from '../../pcc/lab/lab.js';
import { type PathEntry, type PathRef, entryPath, labelOf } from '../client/path-lists.js';
import type { Restconf } from '../client/restconf.js';
import { listsOf, routeText } from '../view/data.js';
import { aligned, indented } from '../view/table.js';

/** Each path with its route and what its routers hold, and then a packet's way through the first LSP. */
export async function tour(client: Restconf, lab: Lab, refs: readonly PathRef[]): Promise<string[]> {
  const lines: string[] = [];
  let traced: PathEntry | undefined;
  for (const ref of refs) {
    for (const entry of await client.entries<PathEntry>(entryPath(ref.list.path, ref.name))) {
      const tables = listsOf(ref.list.node, entry).filter((line) => line !== '');
      lines.push(
        '',
        `${labelOf(ref)} is ${entry.state?.status}: ${routeText(entry.state?.route)}`,
        ...indented(tables),
      );
      if (ref.list.kind === 'pcecc') traced ??= entry;
    }
  }
  return traced ? [...lines, '', ...journey(lab, traced.source as string, traced.name)] : lines;
}

function journey(lab: Lab, source: string, name: string): string[] {
  const { hops, outcome, at } = lab.trace(source, name);
  return [
    `A packet sent into ${name}, followed through the routers' own tables:`,
    ...indented(aligned(hops.map(({ from, to, labels }) => [from, '>', to, `label ${labels.join(', ')}`]))),
    ...indented([`${outcome} at ${at}`]),
  ];
}
