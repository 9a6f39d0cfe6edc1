import type { Network } from '../network/network.js';
import { attempt, Blocked, Failure, Refusal, together, Unfit, Waiting, worstOf, type Setback } from '../setbacks.js';
import type { Designer } from './designer.js';
import type { DiversityGroups } from './diversity.js';
import { Executor } from './executor.js';
import { isWanted, type Layout, type Path } from './path.js';
import type { Registry } from './registry.js';
import { removeLayout } from './removal.js';
import { healthOf } from './status.js';

export interface ReconcilerParts {
  readonly network: Network;
  readonly registry: Registry;
  readonly designer: Designer;
  readonly groups: DiversityGroups;
  /** The path's status or layouts may have changed. */
  readonly publish: (path: Path) => void;
  /** A layout is gone. It is not `confirmed` if it had a part on a node that has left the topology. */
  readonly removed: (confirmed: boolean) => void;
}

function isDueAgain({ intent, layouts: [only, another], technology }: Path): boolean {
  return (
    intent !== undefined && only !== undefined && !another && technology.isProvisional?.(intent, only.design) === true
  );
}

/** Compares one path's intent with what the routers hold, and acts on the difference. One run at a time per path. */
export class Reconciler {
  readonly #parts: ReconcilerParts;

  constructor(parts: ReconcilerParts) {
    this.#parts = parts;
  }

  async run(path: Path): Promise<void> {
    const { intent } = path;
    // Half a change is undone before the next is begun.
    const undoFirst = !intent || path.layouts.at(-1)?.phase === 'unwanted';
    path.cleanupProblem = undoFirst ? await attempt(() => this.#cleanUp(path, !intent)) : undefined;
    if (!intent) return void (path.problem = undefined);

    const before = path.layouts;
    path.problem = await attempt(() => this.#converge(path));
    if (path.layouts.every(isWanted) || (undoFirst && path.layouts === before)) return;
    this.#parts.publish(path);
    path.cleanupProblem = await attempt(() => this.#cleanUp(path, false));
    if (!path.problem && isDueAgain(path)) path.again = true;
  }

  async #converge(path: Path): Promise<void> {
    const kept = path.layouts.filter(isWanted).map((layout) => this.#executor(path, layout));
    const current = kept.at(-1);
    let upkeep = current && (await this.#unlessUnfit(path, () => this.#retake(kept, current)));

    const standing = path.current?.design;
    const change = await attempt(() => this.#change(path));
    const layout = path.current;
    // Whether or not a change was wanted, the layout that stands gets what its routers lack.
    if (layout && layout.design === standing && !upkeep) {
      const { rebuild } = path;
      upkeep = await this.#unlessUnfit(path, () => this.#mend(path, layout));
      // A design that is refused when it is sent again may be made otherwise by now.
      if (upkeep instanceof Refusal && layout.phase === 'live') path.review ??= 'check';
      if (path.rebuild && !rebuild && !change) return this.#change(path);
    }
    if (change instanceof Blocked && layout?.phase === 'active') {
      const executor = this.#executor(path, layout);
      // What carries nothing and cannot be replaced must not keep its room from others.
      if (executor.isSevered()) await executor.restate({ phase: 'unwanted' });
      // No timer retries a blocked path, and a repair that failed needs one.
      else if (upkeep instanceof Failure && !(upkeep instanceof Unfit)) throw upkeep;
    }
    const setback = change ?? (layout?.design === standing ? upkeep : undefined);
    if (setback) throw setback;
  }

  async #retake(kept: readonly Executor[], current: Executor): Promise<void> {
    current.inspect();
    await together(kept.map((executor) => executor.retake()));
  }

  async #mend(path: Path, layout: Layout): Promise<void> {
    const executor = this.#executor(path, layout);
    if (layout.phase === 'live') return this.#build(path, executor, false);
    await executor.install();
    // Once a session: a head end that has answered our update, and kept its own route, would do so again.
    const health = path.acknowledged === layout.design ? undefined : healthOf(this.#parts.network, path, layout);
    if (health?.drifted) throw new Unfit(health.reason ?? '');
  }

  /** A router that has drifted from a layout, or refuses a part of it, gets a new one. */
  async #unlessUnfit(path: Path, work: () => Promise<void>): Promise<Setback | undefined> {
    const setback = await attempt(work);
    if (setback instanceof Unfit || (setback instanceof Refusal && setback.code)) path.rebuild = true;
    return setback;
  }

  /** Builds a new layout beside the present one, if the path needs another. */
  async #change(path: Path): Promise<void> {
    const { designer, registry, groups } = this.#parts;
    const { current, review, intent } = path;
    if (!intent) return;
    const stranded = path.routers(current).some((node) => designer.isLost(path, node));
    const settled = current?.revision === intent.revision && !isDueAgain(path);
    if (settled && !review && !path.rebuild && !stranded) return;

    // What asks for a review from here on is newer than this one.
    path.review = undefined;
    try {
      const { revision } = intent;
      const design = designer.design(path, intent, review === 'reroute' || current?.revision !== revision);
      if (design !== current?.design) {
        // With nothing to fall back on, or nothing to prepare, there is no state between absent and live.
        const prepared = current && path.plan({ design }).stages.length > 0;
        const layout: Layout = { phase: prepared ? 'unwanted' : 'live', revision, design };
        await registry.save(path, [...path.layouts, layout]);
        await this.#build(path, this.#executor(path, layout), true);
      } else if (current.revision !== revision) {
        await this.#executor(path, current).restate({ revision });
      }
      if (!path.review) groups.settle(path);
    } catch (error) {
      if (path.review !== 'reroute') path.review = review ?? 'check';
      throw error;
    }
  }

  /** RFC 9050 figures 1 and 6. `fresh` says that no update for this layout can have reached the head end before. */
  async #build(path: Path, executor: Executor, fresh: boolean): Promise<void> {
    if (fresh) path.rebuild = false;
    this.#parts.publish(path);
    try {
      await executor.createLsps();
      await executor.install();
      executor.confirm();
      const moves = path.plan(executor.layout).lsps.length > 0 || this.#handoverWait(path, executor.layout);
      if (moves && executor.layout.phase === 'unwanted') {
        await executor.restate({ phase: 'live' });
        executor.confirm();
      }
      await executor.updateLsps();
    } catch (error) {
      const refused = error instanceof Refusal || error instanceof Unfit;
      const alone = !path.layouts.some((other) => other !== executor.layout && isWanted(other));
      // After an update with no answer, either layout may carry the traffic. Both stay until the head end tells.
      const undo = alone ? !(error instanceof Waiting) : fresh && refused;
      if (error instanceof Unfit) path.rebuild = true;
      if (undo && executor.layout.phase === 'live') await executor.restate({ phase: 'unwanted' });
      throw error;
    }
    const wait = this.#handoverWait(path, executor.layout);
    if (wait) throw wait;
    await executor.restate({ phase: 'active' });
  }

  /** Acknowledged is not up. What carries the traffic now stays until the new layout is up too. */
  #handoverWait(path: Path, layout: Layout): Setback | undefined {
    const { network } = this.#parts;
    const older = path.layouts.filter((other) => other !== layout && isWanted(other));
    const { status, reason = '' } = older.length > 0 ? healthOf(network, path, layout) : { status: 'up' };
    if (status === 'up') return undefined;
    // Where both layouts are one LSP's labels, its status is the new one's, and tells nothing of the old.
    const mayWork = (other: Layout): boolean => {
      const { lsps, stages } = path.plan(other);
      return (lsps.length > 0 && stages.length > 0) || healthOf(network, path, other).status === 'up';
    };
    if (!older.some(mayWork)) return undefined;
    if (status !== 'failed') return new Waiting(reason);
    // The head end has given the update up, so the next try sends it again.
    path.acknowledged = undefined;
    return new Failure(reason);
  }

  /** Removes the layouts that are not wanted, newest first. With `all`, none is. */
  async #cleanUp(path: Path, all: boolean): Promise<void> {
    const { network, registry, removed } = this.#parts;
    // Only its head end can tell that a router's own LSP is gone.
    if (all && path.delegatedBy !== undefined && network.topology.nodes.has(path.delegatedBy)) {
      network.peers.ready(path.delegatedBy);
    }
    if (all && path.layouts.some(isWanted)) {
      await registry.save(
        path,
        path.layouts.map((layout) => (isWanted(layout) ? { ...layout, phase: 'unwanted' } : layout)),
      );
    }
    const setbacks: Setback[] = [];
    for (const layout of path.layouts.filter((each) => !isWanted(each)).reverse()) {
      const problem = await attempt(async () => {
        await removeLayout(network, path, layout);
        await registry.save(
          path,
          path.layouts.filter((other) => other !== layout),
        );
        removed(path.routers(layout).every((node) => network.topology.nodes.has(node)));
      });
      if (problem) setbacks.push(problem);
    }
    const setback = worstOf(setbacks);
    if (setback) throw setback;
  }

  #executor(path: Path, layout: Layout): Executor {
    return new Executor(this.#parts.network, this.#parts.registry, path, layout);
  }
}
