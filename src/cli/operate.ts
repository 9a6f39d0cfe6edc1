import type { ComputePathOutput } from '../translate/generated/pcegate-path.js';
import type { DataObject } from '../yang/data.js';
import { DataError } from '../yang/error.js';
import { decodeMembers } from '../yang/json/decode.js';
import { resolveOperation } from '../yang/names.js';
import type { ContainerNode } from '../yang/schema.js';
import type { ConnectionFlags } from './client/flags.js';
import { UnknownPath, findPaths, sessionAddress, topologyHint } from './client/lookup.js';
import { pathLists } from './client/path-lists.js';
import { Refusal } from './client/refusal.js';
import type { Restconf } from './client/restconf.js';
import { UsageError } from './errors.js';
import { keyOf } from './settings/table.js';
import { respell } from './spelling.js';
import { describe } from './view/data.js';
import { print, printJson } from './view/output.js';

interface Outcome {
  readonly output: DataObject;
  readonly lines: string[];
}

/** Throws the reason if there is no route, after any JSON. */
export async function compute(
  client: Restconf,
  flags: { json?: boolean; source: string; destination: string },
): Promise<void> {
  const { output, lines } = await run(client, 'compute-path', flags);
  const { reason } = output as ComputePathOutput;
  if (flags.json) printJson(output);
  if (reason !== undefined) throw new Error(reason);
  if (!flags.json) print(lines);
}

export async function reoptimize(
  client: Restconf,
  path: string | undefined,
  flags: ConnectionFlags & { kind?: string },
): Promise<void> {
  const { output } = await (path === undefined ? run(client, 'reoptimize', flags) : reoptimizeOne(client, path, flags));
  const count = Number(output['path-count']);
  print([`${count} ${count === 1 ? 'path is' : 'paths are'} being computed again.`]);
}

/** A name that no list has may be that of a router's own LSP, which the controller looks for. */
async function reoptimizeOne(client: Restconf, path: string, flags: { kind?: string }): Promise<Outcome> {
  const lists = pathLists(client.schema).filter(({ kind }) => kind === (flags.kind ?? kind));
  try {
    const [ref] = await findPaths(client, lists, [path]);
    return await run(client, 'reoptimize', { kind: ref?.list.kind, name: ref?.name });
  } catch (unknown) {
    if (!(unknown instanceof UnknownPath)) throw unknown;
    const kind = lists.find((list) => path.startsWith(`${list.kind}/`))?.kind;
    const input = kind === undefined ? { ...flags, name: path } : { kind, name: path.slice(kind.length + 1) };
    return run(client, 'reoptimize', input).catch((error: unknown) => {
      throw error instanceof Refusal && error.tag === 'data-missing' ? unknown : error;
    });
  }
}

export async function operateOnRouter(client: Restconf, name: string, router: string, flags: object): Promise<void> {
  const { lines } = await run(client, name, { ...flags, address: await sessionAddress(client, router) });
  print(lines.length > 0 ? lines : ['Done.']);
}

async function run(client: Restconf, name: string, flags: object): Promise<Outcome> {
  const operation = resolveOperation(client.schema, name);
  const output = await client.invoke(name, inputOf(operation.input, flags)).catch(async (error: unknown) => {
    if (error instanceof Refusal) error.message += await topologyHint(client, error);
    throw error;
  });
  return { output, lines: describe(operation.output, output) };
}

function inputOf(input: ContainerNode, flags: object): DataObject {
  const given = placed(input, new Map(Object.entries(flags).map(([name, value]) => [keyOf(name), value])));
  const fault = (problem: string, leaf: unknown): Error => new UsageError(`--${String(leaf)}: ${problem}`);
  try {
    const spelt = respell(input, given, [], (problem, route) => fault(problem, route.at(-1)));
    return decodeMembers(input, spelt, { forgiving: true });
  } catch (error) {
    throw error instanceof DataError ? fault(error.reason, error.path?.at(-1)?.member) : error;
  }
}

/** Puts each flag at the leaf of its name, however deep that is. */
function placed(parent: ContainerNode, flags: ReadonlyMap<string, unknown>): Record<string, unknown> {
  const members = [...parent.children.values()].flatMap((node): [string, unknown][] => {
    if (node.kind !== 'container') return flags.has(node.name) ? [[node.member, flags.get(node.name)]] : [];
    const inner = placed(node, flags);
    return Object.keys(inner).length > 0 ? [[node.member, inner]] : [];
  });
  return Object.fromEntries(members);
}
