import type { RecordChange } from '../datastore/backend.js';
import { measureRoute } from '../engine/beneath.js';
import type { Constraints as EngineConstraints } from '../engine/network/constraints.js';
import type { Network } from '../engine/network/network.js';
import { nameRoute, type NamedRoute } from '../engine/network/topology.js';
import { computePath, reoptimize } from '../engine/operations.js';
import type { Path } from '../engine/paths/path.js';
import type { Intent } from '../engine/paths/technology.js';
import { DataError, quoted } from '../yang/error.js';
import type { Binding, BindingContext, Handlers } from './binding.js';
import type {
  Constraints,
  ConstraintsDiversity,
  Kind,
  Operations,
  PathStatusNotification,
  RenderedRoute,
  RenderedState,
  RenderedStatus,
} from './generated/pcegate-path.js';
import { printable, printableSentence } from './router-text.js';

/** What all kinds of path share: the module pcegate-path. */
export function bindPath(context: BindingContext): Binding {
  const { engine } = context;
  engine.paths.events.on('status', (path) => {
    const { technology, name, delegatedBy } = path;
    const notification: PathStatusNotification = {
      kind: technology.kind as Kind,
      name: delegatedBy === undefined ? name : printable(name),
      'delegated-by': delegatedBy,
      ...renderStatus(path),
    };
    context.notify('pcegate-path:path-status', notification);
  });

  const operations: Handlers<Operations> = {
    'pcegate-path:compute-path'({ source, destination, constraints, switching }) {
      const result = computePath(engine, { source, destination, constraints: toConstraints(constraints) }, switching);
      return result.found ? renderRoute(engine.network, nameRoute(result.route)) : { reason: result.reason };
    },
    'pcegate-path:reoptimize': ({ kind, name }) => ({ 'path-count': reoptimize(engine, kind, name) }),
  };
  return { operations, check: (changes) => checkDiversity(context, changes) };
}

interface PathConfig extends Pick<Intent, 'name' | 'source' | 'destination'> {
  readonly constraints: Constraints;
}

/** What the intents of all technologies have, and then a technology's own part. */
export function intentOf<I extends Intent>(config: PathConfig, revision: string, own: Omit<I, keyof Intent>): I {
  const { name, source, destination, constraints } = config;
  return { name, revision, source, destination, constraints: toConstraints(constraints), ...own } as I;
}

function toConstraints(constraints: Constraints): EngineConstraints {
  return {
    bandwidth: constraints.bandwidth === undefined ? undefined : Number(constraints.bandwidth),
    optimize: constraints.optimize,
    maxDelay: constraints['max-delay'],
    maxHops: constraints['max-hops'],
    via: constraints.via,
    excludeNodes: constraints['exclude-node'],
    excludeLinks: constraints['exclude-link'],
    excludeSrlgs: constraints['exclude-srlg'],
    excludeAny: constraints['exclude-any'],
    includeAny: constraints['include-any'],
    includeAll: constraints['include-all'],
    diversity: constraints.diversity,
  };
}

export function renderState(network: Network, path: Path): RenderedState {
  const { shown } = path;
  return Object.assign(renderStatus(path), shown && renderRoute(network, shown.design));
}

function renderStatus({ status: { status, reason, inSync, changeFailed } }: Path): RenderedStatus {
  return { status, reason: printableSentence(reason), 'in-sync': inSync, 'change-failed': changeFailed };
}

export function renderRoute({ topology }: Network, named: NamedRoute): RenderedRoute {
  const route = topology.resolve(named);
  const totals = route && measureRoute(route);
  return { route: named.nodes, link: named.links, metric: totals?.metric.toString(), delay: totals?.delay.toString() };
}

/** A group is computed as one, so it has one type. */
function checkDiversity({ engine, schema }: BindingContext, changes: readonly RecordChange[]): void {
  const types = new Map<string, string>();
  let rewritten: ReadonlySet<string> | undefined;
  for (const { path, after } of changes) {
    const diversity = (after as { constraints?: { diversity?: Partial<ConstraintsDiversity> } } | undefined)
      ?.constraints?.diversity;
    if (diversity?.group === undefined) continue;
    const { group, type = 'link' } = diversity;
    const changed = (rewritten ??= new Set(changes.map(({ path: [root, entry] }) => `${root?.member}\0${entry?.key}`)));
    const staying = [...engine.paths.groups.members(group)].find(
      ({ technology: { kind }, name }) => !changed.has(`${rootOf(kind)}\0${name}`),
    );
    const expected = types.get(group) ?? staying?.intent?.constraints.diversity?.type ?? type;
    types.set(group, expected);
    if (type === expected) continue;
    throw new DataError('invalid-value', `the other paths of group ${quoted(group)} have type ${expected}`, {
      schema,
      path: [...path, { member: 'constraints' }, { member: 'diversity' }, { member: 'type' }],
    });
  }
}

/** Each technology has a module and a container of its own name. */
export function rootOf(kind: string): string {
  return `pcegate-${kind}:${kind}`;
}
