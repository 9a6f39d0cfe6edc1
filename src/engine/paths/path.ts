import type { Timer } from '../../session/clock.js';
import type { Claim } from '../network/claims.js';
import type { Setback } from '../setbacks.js';
import type { Design, Health, Instruction, Intent, Plan, Technology } from './technology.js';

/**
 * - `unwanted`: to be removed. A change is stored like this while it is built, so that a crash undoes it.
 * - `live`: it may be carrying traffic, but the head end has not confirmed that. A crash finishes it.
 * - `active`: the last that was confirmed.
 * - `replaced`: to be removed, and known to carry nothing.
 */
export type Phase = 'unwanted' | 'live' | 'active' | 'replaced';

/** One incarnation of a path. It is on disk before any router hears of it, and until all have confirmed its removal. */
export interface Layout<Detail = unknown> {
  readonly phase: Phase;
  /** Of the intent that it serves. */
  readonly revision: string;
  readonly design: Design<Detail>;
}

export interface LayoutPlan extends Plan {
  /** Those of all stages. */
  readonly instructions: readonly Instruction[];
}

export interface PathStatus extends Health {
  readonly inSync: boolean;
  /** An older layout works, but the one that is wanted cannot be built. */
  readonly changeFailed?: true;
}

/** `check`: the design may no longer be valid. `reroute`: look for the best route even if it is. */
export type Review = 'check' | 'reroute';

export function isWanted({ phase }: Layout): boolean {
  return phase === 'live' || phase === 'active';
}

/** What someone wants, and what has been put on routers for it. */
export class Path<I extends Intent = Intent, Detail = unknown> {
  /** Undefined once it is deleted, and for a router's own LSP until the router has reported it. */
  intent: I | undefined;
  /** As on disk, oldest first. */
  layouts: readonly Layout<Detail>[] = [];
  /** The layouts whose resources it holds: those on disk, and those on their way there. */
  held: readonly Layout<Detail>[] = [];
  claims: readonly Claim[] = [];
  status: PathStatus = { status: 'pending', reason: 'being set up', inSync: false };
  review: Review | undefined = 'check';
  /** Whether the next design must start afresh. */
  rebuild = false;
  /** Why the intent is not met, and why old layouts are still there. */
  problem: Setback | undefined;
  cleanupProblem: Setback | undefined;
  /** The design whose update the head end has answered in its present session. */
  acknowledged: Design<Detail> | undefined;

  /** The scheduler's notes. */
  running = false;
  again = false;
  failures = 0;
  backingOff = false;
  /** Runs in quick succession since it was last woken, and when the latest ended. */
  streak = 0;
  ranAt = 0;
  timer: Timer | undefined;
  /** A run asks for a plan a dozen times. Between runs, plans would take more memory than their layouts do. */
  plans: Map<Design<Detail>, LayoutPlan> | undefined;
  /** Stops the wait for a clean-up, when something more pressing comes. */
  interrupt: (() => void) | undefined;

  constructor(
    readonly technology: Technology<I, Detail>,
    readonly name: string,
    /** The head end, for an LSP that is configured on a router. */
    readonly delegatedBy?: string,
  ) {}

  /** The layout that we are working toward, or have reached. */
  get current(): Layout<Detail> | undefined {
    return this.layouts.findLast(isWanted);
  }

  get active(): Layout<Detail> | undefined {
    return this.layouts.find((layout) => layout.phase === 'active');
  }

  /** The layout that `state` describes: the one known to carry traffic, or else the one being set up. */
  get shown(): Layout<Detail> | undefined {
    return this.active ?? this.current;
  }

  /** The routers that hold a part of a layout, or that its route passes. */
  routers(layout: Layout<Detail> | undefined): string[] {
    return layout ? [...layout.design.nodes, ...this.plan(layout).instructions.map(({ node }) => node)] : [];
  }

  plan({ design }: Pick<Layout<Detail>, 'design'>): LayoutPlan {
    let plan = this.plans?.get(design);
    if (!plan) {
      const { setupType, lsps, stages, removal } = this.technology.plan(design);
      plan = { setupType, lsps, stages, removal, instructions: new Array<Instruction>().concat(...stages) };
      this.plans?.set(design, plan);
    }
    return plan;
  }
}
