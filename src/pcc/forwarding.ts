import { isDeepStrictEqual } from 'node:util';
import { type DataPlane, type Entry, entryKey } from './data-plane.js';

interface Claim {
  readonly owner: string;
  readonly entry: Entry;
}

interface Change {
  readonly from?: Entry;
  readonly to?: Entry;
}

/** An LSP or instruction, by its key, and the entries that it needs. */
export interface Owner {
  readonly key: string;
  readonly entries: readonly Entry[];
}

/**
 * Who needs which entry of the data plane. Instructions may overlap, as two PPAs with one prefix do: an entry stays
 * while anything claims it, and the latest claim gives its content.
 */
export class Forwarding {
  readonly #claims = new Map<string, readonly Claim[]>();

  constructor(private readonly dataPlane: DataPlane) {}

  /** The keys of the LSPs and instructions that claim an entry. */
  owners(key: string): string[] {
    return this.#claims.get(key)?.map((claim) => claim.owner) ?? [];
  }

  /** Takes note of saved claims, oldest first, and returns what the data plane should hold. */
  restore(owners: readonly Owner[]): Entry[] {
    for (const { key, entries } of owners) this.#record(this.#claimsAfter(key, [], entries));
    return [...this.#claims.values()].flatMap((claims) => claims.at(-1)?.entry ?? []);
  }

  /** New entries go in before old ones come out. If that or `confirm` fails, all is put back as it was. */
  async replace(
    owner: string,
    before: readonly Entry[],
    after: readonly Entry[],
    confirm: () => Promise<void> | undefined,
  ): Promise<void> {
    const claims = before === after ? new Map<string, Claim[]>() : this.#claimsAfter(owner, before, after);
    const changes = [...claims]
      .map(([key, next]) => ({ from: this.#claims.get(key)?.at(-1)?.entry, to: next.at(-1)?.entry }))
      .filter(({ from, to }) => !isDeepStrictEqual(from, to));
    try {
      await this.#apply(changes);
      await confirm();
    } catch (error) {
      const [cause] = await this.#undo(changes);
      throw cause === undefined ? error : new Error(`${reasonOf(error)}; undoing it failed too: ${cause}`);
    }
    this.#record(claims);
  }

  /** New entries are taken out even if old ones cannot be put back. Returns why any of it failed. */
  async #undo(changes: readonly Change[]): Promise<string[]> {
    const opposite = changes.map(({ from, to }) => ({ from: to, to: from }));
    const causes: string[] = [];
    for (const part of [opposite.filter(({ to }) => to), opposite.filter(({ to }) => !to)]) {
      await this.#apply(part).catch((cause: unknown) => causes.push(reasonOf(cause)));
    }
    return causes;
  }

  async #apply(changes: readonly Change[]): Promise<void> {
    const installed = changes.flatMap(({ to }) => to ?? []);
    const removed = changes.flatMap(({ from, to }) => (from && !to ? from : []));
    if (installed.length > 0) await this.dataPlane.install(installed);
    if (removed.length > 0) await this.dataPlane.remove(removed);
  }

  #claimsAfter(owner: string, before: readonly Entry[], after: readonly Entry[]): Map<string, Claim[]> {
    const others = (key: string): Claim[] => this.#claims.get(key)?.filter((claim) => claim.owner !== owner) ?? [];
    const claims = new Map(before.map(entryKey).map((key) => [key, others(key)]));
    for (const entry of after) claims.set(entryKey(entry), [...others(entryKey(entry)), { owner, entry }]);
    return claims;
  }

  #record(claims: ReadonlyMap<string, Claim[]>): void {
    for (const [key, next] of claims) {
      if (next.length > 0) this.#claims.set(key, next);
      else this.#claims.delete(key);
    }
  }
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
