import type { Budget } from '../budget.js';
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { measureRoute } from '../measure.js';
import type { Placement, Query } from '../query.js';
import { cheapest } from '../search.js';
import { avoiding, diverseFrom, exposureOf, sharedRisks, type Diversity, type Exposure, type Risk } from './risks.js';

/** One member's best route, given the risks that it has been told to avoid. */
interface Choice extends Exposure {
  readonly query: Query;
  readonly placement: Placement;
  readonly cost: number;
  /** What becomes of it when it avoids one more risk, once that has been worked out. */
  readonly detours: Map<Risk, Choice | undefined>;
}

/** A choice for each member. */
type Plan = readonly Choice[];

/**
 * Branch and bound over shared risks. Each member takes its own best route; where two share a risk, one or the other
 * must avoid it, and both cases are tried, cheapest first. Unless the budget runs out, the result is the cheapest.
 */
export class Branching {
  constructor(
    private readonly graph: Graph,
    private readonly diversity: Diversity,
    private readonly budget: Budget,
  ) {}

  search(queries: readonly Query[]): Placement[] | undefined {
    const root = queries.map((query) => this.#choose(query));
    if (!root.every((choice) => choice !== undefined)) return undefined;
    const plans: Plan[] = [root];
    const open = new Heap();
    open.push(costOf(root), 0);
    let best: Plan | undefined;
    while (open.size > 0 && open.lowestKey < costOf(best) && !this.budget.exhausted) {
      const plan = plans[open.pop()] ?? root;
      const greedy = this.#untangle(plan, plans.length % plan.length);
      if (costOf(greedy) < costOf(best)) best = greedy;
      if (costOf(best) === costOf(plan)) break;
      for (const branch of this.#branches(plan)) open.push(costOf(branch), plans.push(branch) - 1);
    }
    return best?.map((choice) => choice.placement);
  }

  /** Keeps one member's route and leads the others round it in turn, so that there is an answer if the budget runs out. */
  #untangle(plan: Plan, first: number): Plan | undefined {
    const placed: Choice[] = [];
    for (const choice of [...plan.slice(first), ...plan.slice(0, first)]) {
      const isClear = placed.every((other) => sharedRisks(choice, other).length === 0);
      const clear = isClear ? choice : this.#choose(diverseFrom(choice.query, placed));
      if (!clear) return undefined;
      placed.push(clear);
    }
    return [...placed.splice(plan.length - first), ...placed];
  }

  /** The two ways to settle the shared risk that costs most to settle, which keeps the tree small. */
  #branches(plan: Plan): Plan[] {
    let hardest: { branches: Plan[]; cost: number } = { branches: [], cost: -1 };
    for (const [i, x] of plan.entries()) {
      for (const y of plan.slice(0, i)) {
        this.budget.spend(x.risks.size);
        for (const risk of sharedRisks(x, y)) {
          const branches = [y, x].flatMap((choice) => {
            const detour = this.#detour(choice, risk);
            return detour ? [plan.with(plan.indexOf(choice), detour)] : [];
          });
          if (branches.length === 0 || this.budget.exhausted) return [];
          const cost = Math.min(...branches.map(costOf));
          if (cost > hardest.cost) hardest = { branches, cost };
        }
      }
    }
    return hardest.branches;
  }

  #detour(choice: Choice, risk: Risk): Choice | undefined {
    if (!choice.detours.has(risk)) choice.detours.set(risk, this.#choose(avoiding(choice.query, [risk])));
    return choice.detours.get(risk);
  }

  #choose(query: Query): Choice | undefined {
    const placement = cheapest(this.graph, query, this.budget);
    if (!placement) return undefined;
    const { risks, ends } = exposureOf(placement.route, this.diversity);
    this.budget.spend(risks.size * RISK_STEPS);
    const cost = measureRoute(placement.route)[query.optimize ?? 'metric'];
    return { risks, ends, query, placement, cost, detours: new Map() };
  }
}

/** What keeping track of one risk costs, in steps of the budget. */
const RISK_STEPS = 20;

function costOf(plan: Plan | undefined): number {
  return plan?.reduce((total, choice) => total + choice.cost, 0) ?? Infinity;
}
