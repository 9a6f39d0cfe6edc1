import type { Principal } from '../../datastore/access/principal.js';
import type { Datastore } from '../../datastore/api.js';
import type { Query } from '../../datastore/read/query.js';
import { encodeJson } from '../../yang/json/encode.js';
import { joinKey } from '../../yang/path.js';
import { pathLists, queryOf, SESSIONS } from './lists.js';
import type { Mirror } from './mirror.js';
import { SESSION_LEAVES } from './rows.js';
import type { PathEntry, Question, SessionEntry, View } from './view.js';

/** All but a session's LSPs and instructions, of which there may be hundreds of thousands. */
const SESSION_DETAIL = [...SESSION_LEAVES, 'tls', 'timers', 'counters', 'capabilities/negotiated'];

/** Tables and counts come from the mirror. What is picked is read whole from the datastore. */
export async function answer(
  datastore: Datastore,
  principal: Principal,
  mirror: Mirror,
  question: Question,
): Promise<View> {
  const { schema } = datastore;
  const { node, link, search, status, after, before } = question;
  const lists = pathLists(schema);

  function read<Entry>(query: Query): Entry | undefined {
    const [match] = datastore.read(principal, query);
    return match && (JSON.parse([...encodeJson(match.value)].join('')) as Entry);
  }

  function pickedPath({ kind, path, router }: Question): PathEntry | undefined {
    if (path === undefined) return undefined;
    const key = joinKey(router === undefined ? [path] : [router, path]);
    return lists
      .filter((list) => list.kind === kind && (list.role === 'delegated') === (router !== undefined))
      .map((list) => read<PathEntry>(queryOf(schema, list, [], key)))
      .find(Boolean);
  }

  function pickedSession(): SessionEntry | undefined {
    const router = node === undefined ? undefined : mirror.topology.node(node);
    const address = question.session ?? router?.['pcep-address'] ?? router?.['router-id'];
    return address === undefined ? undefined : read(queryOf(schema, SESSIONS, SESSION_DETAIL, address));
  }

  const loading = !mirror.hasPaths || !mirror.hasNetwork;
  const filter = { search, status, after, before };
  const where = { kind: question['of-kind'], node: question['on-node'], link: question['on-link'] };
  const table =
    question.table === 'sessions'
      ? { sessions: await mirror.sessions.find(filter) }
      : { paths: await mirror.paths.find({ ...filter, ...where }) };
  return {
    ...table,
    carried: (node ?? link) === undefined ? undefined : await mirror.paths.find({ node, link }),
    user: principal.name === 'anonymous' ? undefined : principal.name,
    loading,
    kinds: [...new Set(lists.map(({ kind }) => kind))],
    counts: { paths: mirror.paths.tally, sessions: mirror.sessions.tally },
    topology: mirror.hasNetwork ? mirror.topology.since(question.holding) : undefined,
    path: pickedPath(question),
    session: pickedSession(),
  };
}
