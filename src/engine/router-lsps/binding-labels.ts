import { hash } from 'node:crypto';
import { ERROR, PATH_SETUP_TYPE } from '../../pcep/index.js';
import { StoreError } from '../../store/error.js';
import type { Store } from '../../store/store.js';
import type { Network } from '../network/network.js';
import { newLabel } from '../paths/labels.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { attempt, Blocked, Failure, Refusal, Waiting } from '../setbacks.js';
import { SECOND } from '../settings.js';
import { sendUpdate } from './updater.js';
import type { Usage } from './usage.js';

const PREFIX = 'engine/binding/';
const RETRY = 30 * SECOND;

/** Part of the store's format. */
interface Grant {
  readonly node: string;
  readonly name: string;
  readonly label: number;
}

/**
 * Binding labels that routers ask us to allocate for their own LSPs (RFC 9604 §8). One is on disk before the router
 * hears of it, and until the router has withdrawn it or no longer has the LSP.
 */
export class BindingLabels {
  /** By node, then by the LSP's name: a PLSP-ID does not outlast its session. */
  readonly #grants = new Map<string, Map<string, Grant>>();
  readonly #busy = new WeakSet<ReportedLsp>();

  constructor(
    private readonly network: Network,
    private readonly store: Store,
    private readonly usage: Usage,
  ) {
    network.events.on('lsp', (peer, { lsp }) => this.#follow(peer, lsp));
    network.events.on('synchronized', (peer) => {
      for (const grant of this.#grants.get(peer.node ?? '')?.values() ?? []) {
        const lsp = peer.lsps.named(grant.name);
        if (!lsp || !(lsp.bindingLabels?.includes(grant.label) || this.#asks(lsp))) this.#release(grant);
      }
      for (const lsp of peer.lsps.byId.values()) this.#follow(peer, lsp);
    });
    // If the router is another node now, its reports keep the label taken there.
    network.events.on('topology', () => {
      for (const [node, grants] of this.#grants) {
        if (!network.topology.nodes.has(node)) grants.forEach((grant) => this.#release(grant));
      }
    });
  }

  async load(): Promise<void> {
    for await (const [, value] of this.store.scan(PREFIX)) this.#hold(JSON.parse(value) as Grant);
  }

  #follow(peer: Peer, lsp: ReportedLsp): void {
    const { node, ready } = peer;
    const { name, bindingLabels } = lsp;
    if (!ready || node === undefined || name === undefined) return;
    const grant = this.#grants.get(node)?.get(name);
    if (!grant && !bindingLabels) return;
    const present = peer.lsps.named(name);
    if (grant && (!present || withdraws(present, grant))) this.#release(grant);
    else if (grant && bindingLabels?.includes(grant.label)) return;
    if (present === lsp && !this.#busy.has(lsp) && this.#asks(lsp))
      peer.contain(() => this.#serve(peer, lsp, node, name));
  }

  #asks(lsp: ReportedLsp): boolean {
    if (!lsp.delegated || lsp.setupType === PATH_SETUP_TYPE.pcecc || !this.usage.all.has(lsp)) return false;
    const { pceAllocation = false, bindings = [] } = lsp.report.lsp;
    return pceAllocation && bindings.some(({ label, remove }) => label === undefined && !remove);
  }

  async #serve(peer: Peer, lsp: ReportedLsp, node: string, name: string): Promise<void> {
    this.#busy.add(lsp);
    const setback = await attempt(async () => {
      const grant = this.#grants.get(node)?.get(name) ?? (await this.#allocate(node, name));
      const own = this.usage.all.get(lsp);
      const reading = own && this.usage.refresh(own);
      if (!peer.ready) throw new Waiting('the session has ended');
      // The update repeats the route, so it must not take back one that is on its way.
      if (reading) await sendUpdate(reading, { hops: own.promised?.hops, bindings: [{ label: grant.label }] });
    });
    this.#busy.delete(lsp);
    const grant = this.#grants.get(node)?.get(name);
    if (setback instanceof Blocked) peer.sendError(ERROR.cannotAllocateNewBinding, setback.message);
    else if (setback instanceof Refusal && grant) this.#release(grant);
    else if (setback instanceof Failure) this.network.clock.after(RETRY, () => this.#follow(peer, lsp));
  }

  async #allocate(node: string, name: string): Promise<Grant> {
    const grant = { node, name, label: newLabel(this.network, node) };
    this.#hold(grant);
    try {
      await this.#write(grant, JSON.stringify(grant));
    } catch (error) {
      this.#grants.get(node)?.delete(name);
      this.network.ledger.exchange([{ kind: 'label', ...grant }], []);
      throw error;
    }
    return grant;
  }

  #hold(grant: Grant): void {
    this.#grants.set(grant.node, (this.#grants.get(grant.node) ?? new Map<string, Grant>()).set(grant.name, grant));
    this.network.ledger.exchange([], [{ kind: 'label', ...grant }]);
  }

  /** If the store fails, the label stays taken, as it will be after a restart. */
  #release(grant: Grant): void {
    if (!this.#grants.get(grant.node)?.delete(grant.name)) return;
    void attempt(async () => {
      await this.#write(grant, undefined);
      this.network.ledger.exchange([{ kind: 'label', ...grant }], []);
    });
  }

  /** A router's name for an LSP can be any bytes of any length, which a key cannot. */
  async #write({ node, name }: Grant, value: string | undefined): Promise<void> {
    try {
      await this.store.commit([{ key: PREFIX + hash('sha256', JSON.stringify([node, name]), 'base64url'), value }]);
    } catch (error) {
      throw error instanceof StoreError ? new Failure(`the binding label cannot be stored: ${error.message}`) : error;
    }
  }
}

function withdraws({ report }: ReportedLsp, grant: Grant): boolean {
  return report.lsp.bindings?.some(({ label, remove }) => remove && label === grant.label) ?? false;
}
