import { SECOND } from '../../base/time.js';
import { TECHNOLOGIES, type Engine } from '../../engine/engine.js';
import type { Node } from '../../engine/network/topology.js';
import type { Path } from '../../engine/paths/path.js';
import { sumOf, type Instruments, type Sample } from './instruments.js';

/** From a lab on loopback to a router that answers only after some retries. */
const SETUP_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300];

/** Returns what to call with each new engine, before it starts. */
export function addPathMetrics(add: Instruments, engine: () => Engine | undefined): (engine: Engine) => void {
  add.gauge('paths', 'Paths, written or delegated.', () => countPaths(engine()), ['kind', 'status']);
  add.gauge('queued_paths', 'Paths that are being worked on, or wait their turn.', () => {
    return engine()?.paths.scheduler.backlog ?? 0;
  });
  addLabelMetrics(add, engine);

  const help = 'From a new or changed path until routers have confirmed it.';
  const setups = add.histogram('path_setup_duration_seconds', help, SETUP_BUCKETS, ['kind']);
  for (const { kind } of TECHNOLOGIES) setups.zero({ kind });
  return (next) => timeSetups(next, (kind, seconds) => setups.observe({ kind }, seconds));
}

function countPaths(engine: Engine | undefined): Sample[] {
  return TECHNOLOGIES.flatMap((technology) => {
    const counts = { pending: 0, up: 0, down: 0, failed: 0, teardown: 0 };
    const shelf = engine?.paths.registry.shelf(technology);
    for (const paths of shelf ? [shelf.configured, shelf.delegated] : []) {
      for (const { intent, status } of paths.values()) counts[intent ? status.status : 'teardown']++;
    }
    return Object.entries(counts).map(([status, count]): Sample => [{ kind: technology.kind, status }, count]);
  });
}

/** A label for each node would be 10,000 series. The fullest node is the one to raise an alarm for. */
function addLabelMetrics(add: Instruments, engine: () => Engine | undefined): void {
  const nodes = (): Iterable<Node> => engine()?.network.topology.nodes.values() ?? [];
  const used = ({ name }: Node): number => engine()?.network.ledger.labelsInUse(name) ?? 0;
  const size = ({ labelRange }: Node): number => (labelRange ? labelRange.max - labelRange.min + 1 : 0);
  add.gauge('labels_in_use', 'Labels that paths hold, on all nodes.', () => sumOf(nodes(), used));
  add.gauge('labels_configured', 'Labels in the label ranges of all nodes.', () => sumOf(nodes(), size));
  add.gauge('label_use_max_ratio', 'The share of its label range that the fullest node uses.', () =>
    [...nodes()].reduce((most, node) => (size(node) > 0 ? Math.max(most, used(node) / size(node)) : most), 0),
  );
}

/** A path that was built before a restart is not timed again. */
function timeSetups({ paths, network }: Engine, observe: (kind: string, seconds: number) => void): void {
  const started = new WeakMap<Path, { readonly revision: string; readonly time: number }>();
  paths.events.on('changed', (path) => {
    const { intent, status } = path;
    const start = started.get(path);
    if (intent && intent.revision !== start?.revision && intent.revision !== path.active?.revision) {
      started.set(path, { revision: intent.revision, time: network.clock.now() });
    } else if (start && start.revision !== intent?.revision) {
      started.delete(path);
    } else if (start && status.status === 'up' && status.inSync) {
      started.delete(path);
      observe(path.technology.kind, (network.clock.now() - start.time) / SECOND);
    }
  });
}
