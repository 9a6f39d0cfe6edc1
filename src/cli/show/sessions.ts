import type { DataObject } from '../../yang/data.js';
import { quoted } from '../../yang/error.js';
import type { Path } from '../../yang/path.js';
import { sessionAddress } from '../client/lookup.js';
import { entryPath } from '../client/path-lists.js';
import type { Restconf } from '../client/restconf.js';
import { leavesOf, listsOf } from '../view/data.js';
import { aligned } from '../view/table.js';
import { type Report, listAt, showList } from './report.js';

const SESSIONS: Path = [{ member: 'pcegate-speaker:speaker' }, { member: 'session' }];

const columns = (...leaves: string[]): Record<string, string> => Object.fromEntries(leaves.map((leaf) => [leaf, leaf]));

const SESSION_COLUMNS = {
  ...columns('address', 'node', 'state', 'synchronized', 'tls', 'since'),
  lsps: 'lsp-count',
  instructions: 'instruction-count',
  reason: 'reason',
};

/** A session's lists that may be long, and have commands of their own. */
const HOLDINGS = {
  lsp: columns(
    'plsp-id',
    'name',
    'setup-type',
    'operational',
    'delegated',
    'destination',
    'bandwidth',
    'route',
    'error',
  ),
  instruction: columns('cc-id', 'name', 'source', 'plsp-id', 'foreign', 'description'),
};

export function showSessions(client: Restconf): Promise<Report> {
  return showList(client, SESSIONS, SESSION_COLUMNS, withoutHoldings(client));
}

export async function showSession(client: Restconf, router: string): Promise<Report> {
  const { session } = await findSession(client, router);
  const { capabilities = {}, ...rest } = session;
  const list = listAt(client.schema, SESSIONS);
  const sides = Object.entries(capabilities as Record<string, DataObject>).map(([side, flags]) => {
    const had = Object.entries(flags).filter(([, value]) => value !== false);
    const names = had.map(([name, value]) => (value === true ? name : `${name} ${JSON.stringify(value)}`));
    return [`capabilities/${side}`, names.join(', ') || 'none'];
  });
  return { json: session, lines: () => [...aligned([...leavesOf(list, rest), ...sides]), ...listsOf(list, rest)] };
}

/** All that one router reports, whoever made it. */
export async function showHoldings(client: Restconf, router: string, member: keyof typeof HOLDINGS): Promise<Report> {
  const { path } = await findSession(client, router);
  return showList(client, [...path, { member }], HOLDINGS[member]);
}

async function findSession(client: Restconf, router: string): Promise<{ path: Path; session: DataObject }> {
  const path = entryPath(SESSIONS, await sessionAddress(client, router));
  const [session] = await client.entries(path, { fields: withoutHoldings(client) });
  if (!session) throw new Error(`${quoted(router)} has had no session`);
  return { path, session };
}

function withoutHoldings({ schema }: Restconf): string {
  return [...listAt(schema, SESSIONS).children.keys()].filter((member) => !(member in HOLDINGS)).join(';');
}
