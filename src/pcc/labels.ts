import { labelKey } from './data-plane.js';
import type { Forwarding } from './forwarding.js';
import type { LabelRange, PccSettings } from './settings.js';

/** Of the reserved labels (RFC 3032 §2.1), these can be out-labels. */
export const EXPLICIT_NULLS = [0, 2];
export const IMPLICIT_NULL = 3;
/** Allocation starts above the block that networks usually give to SIDs, 16000 to 23999. */
const FIRST_ALLOCATED_LABEL = 24_000;

/** The router's incoming labels: the controller's range, and the rest, which it allocates itself. */
export class LabelSpace {
  #next = FIRST_ALLOCATED_LABEL;

  constructor(
    private readonly settings: PccSettings,
    private readonly forwarding: Forwarding,
  ) {}

  isControllers(label: number): boolean {
    return within(this.settings.labelRange, label);
  }

  isLocal(label: number): boolean {
    return within(this.settings.localLabels, label) && !this.isControllers(label);
  }

  isFree(label: number): boolean {
    return this.forwarding.owners(labelKey(label)).length === 0 && !this.settings.takenLabels?.has(label);
  }

  /** A free local label. They go round in turn, so that one just freed is not reused while packets still carry it. */
  allocate(isWanted: (label: number) => boolean = () => true): number | undefined {
    const { localLabels } = this.settings;
    for (let left = localLabels.max - localLabels.min; left >= 0; left--) {
      const label = within(localLabels, this.#next) ? this.#next : localLabels.min;
      this.#next = label + 1;
      if (this.isLocal(label) && this.isFree(label) && isWanted(label)) return label;
    }
    return undefined;
  }
}

function within(range: LabelRange | undefined, label: number): boolean {
  return range !== undefined && label >= range.min && label <= range.max;
}
