import type { Binding, Cci, Srp, StateReport } from '../pcep/index.js';
import type { Entry } from './data-plane.js';

/** A report without what depends on the session: its SRP-ID, D and SYNC flags, and the LSP-DB version. */
export interface Description extends StateReport {
  readonly srp: Srp & { readonly pathSetupType: number };
}

/** One thing in the LSP database: an LSP that starts at this router, or the instructions that act as one. */
export interface Item {
  readonly key: string;
  /** Further names to find it by. Several items may share one. */
  readonly tags: readonly string[];
  readonly report: Description;
  /** What it needs in the data plane. */
  readonly entries: readonly Entry[];
  /** The PCE that controls it. */
  readonly controller?: string;
  /** On an LSP that the operator configured. */
  readonly configured?: { readonly report: Description; readonly delegate: boolean };
  /** The key of the instruction that carries an LSP's traffic. */
  readonly carrier?: string;
}

export interface StoredItem extends Item {
  /** The LSP-DB versions at which it was added and last changed. */
  readonly added: number;
  readonly changed: number;
}

export const tag = {
  ccId: (id: Cci['id']): string => `cci ${id}`,
  /** Whatever holds one of this router's own PLSP-IDs. */
  plspId: (id: number): string => `plsp ${id}`,
  lspName: (name: string): string => `name ${name}`,
  nativeIpPath: (name: string): string => `path ${name}`,
};

export function lspKey(plspId: number): string {
  return `lsp ${plspId}`;
}

export function isLsp(item: Item): boolean {
  return item.report.ccis === undefined;
}

/** The binding labels among `former` that an item does not have, each once. */
export function bindingsGone(former: readonly Binding[] | undefined, { report }: Item): Binding[] {
  const gone = new Map(former?.map((binding) => [binding.label, binding]));
  gone.delete(undefined);
  for (const { label } of report.lsp.bindings ?? []) gone.delete(label);
  return [...gone.values()];
}
