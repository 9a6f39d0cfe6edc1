import type { Path } from '../engine/paths/path.js';
import { delegatedKey } from '../engine/paths/registry.js';
import type { Intent, Technology } from '../engine/paths/technology.js';
import type { DataObject, KeyedList } from '../yang/data.js';
import { joinKey, splitKey } from '../yang/path.js';
import type { Applied, BindingContext } from './binding.js';
import type { RenderedTeardownEntry } from './generated/pcegate-path.js';
import { lazyList, mapList } from './lazy-list.js';
import { rootOf } from './path.js';
import { fromPrintable, printable, printableSentence } from './router-text.js';

/** How one technology's list of paths maps onto the engine. */
export interface PathList<Config, State, I extends Intent, Detail> {
  readonly technology: Technology<I, Detail>;
  /** The list's name in the technology's container. */
  readonly list: string;
  toIntent(config: Config, revision: string): I;
  render(path: Path<I, Detail>): State;
}

export interface BoundList<State> {
  readonly root: string;
  readonly entries: KeyedList<{ name: string; state: State }>;
  readonly teardown: KeyedList<RenderedTeardownEntry>;
  readonly apply: (records: readonly Applied[]) => void;
}

/** The part of a binding that is the same for every technology: intent in; state and the teardown list out. */
export function bindPathList<Config extends DataObject, State, I extends Intent, Detail>(
  context: BindingContext,
  mapping: PathList<Config, State, I, Detail>,
): BoundList<State> {
  const { paths } = context.engine;
  const { technology, list } = mapping;
  const { configured } = paths.registry.shelf(technology);
  const root = { member: rootOf(technology.kind) };
  /** The paths that the teardown list has shown, so that the many that never enter it cost it nothing. */
  const leaving = new WeakSet<Path>();

  paths.events.on('changed', (path) => {
    if (path.technology !== technology || path.delegatedBy !== undefined) return;
    if (path.intent) context.stateChanged([root, { member: list, key: path.name }, { member: 'state' }]);
    else leaving.add(path);
    if (leaving.has(path)) context.stateChanged([root, { member: 'teardown', key: path.name }]);
  });

  return {
    root: root.member,
    entries: mapList(
      configured,
      (path) =>
        path.intent && {
          name: path.name,
          get state() {
            return mapping.render(path);
          },
        },
    ),
    teardown: mapList(configured, ({ intent, name, status }) =>
      intent ? undefined : { name, reason: printableSentence(status.reason) },
    ),
    apply(records) {
      for (const { key, data, revision } of records.filter((record) => record.list === list)) {
        paths.want(technology, key, data && mapping.toIntent(data as Config, revision));
      }
    },
  };
}

/** The list `delegated-lsp`: the technology's LSPs that are configured on routers. */
export function bindDelegatedList<State, I extends Intent, Detail>(
  context: BindingContext,
  mapping: Pick<PathList<never, State, I, Detail>, 'technology' | 'render'>,
): KeyedList<{ source: string; name: string; destination?: string; state: State }> {
  const { paths } = context.engine;
  const root = { member: rootOf(mapping.technology.kind) };
  paths.events.on('changed', ({ technology, name, delegatedBy }) => {
    if (technology !== mapping.technology || delegatedBy === undefined) return;
    context.stateChanged([root, { member: 'delegated-lsp', key: joinKey([delegatedBy, printable(name)]) }]);
  });
  const { delegated } = paths.registry.shelf(mapping.technology);
  return lazyList(
    (key) => {
      const [source = '', name = ''] = splitKey(key);
      return delegated.get(delegatedKey(source, fromPrintable(name)));
    },
    () => delegated.values(),
    (path) => ({
      source: path.delegatedBy ?? '',
      name: printable(path.name),
      destination: path.intent?.destination,
      state: mapping.render(path),
    }),
  );
}
