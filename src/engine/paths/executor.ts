import type { Binding, Lsp } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { Failure, Refusal, together, Unfit, Waiting } from '../setbacks.js';
import { bindingChanges } from './bindings.js';
import { HeadEnd } from './head-end.js';
import { download, presence, traces, verify } from './instructions.js';
import { nameTaken, reportedLsp } from './ownership.js';
import { isWanted, type Layout, type LayoutPlan, type Path } from './path.js';
import type { Registry } from './registry.js';
import type { HeadEndLsp, Instruction } from './technology.js';

/**
 * Makes the routers hold one layout of a path. Every step first looks at what the router has, so a first set-up, the
 * rest of one that was cut short, and the repair of a router that rebooted are the same code.
 */
export class Executor {
  readonly #network: Network;
  readonly #registry: Registry;
  readonly #path: Path;
  #layout: Layout;
  #plan: LayoutPlan;
  /** The routers that have been given an instruction that they lacked, and the LSPs created, by this executor. */
  readonly #instructed = new Set<string>();
  readonly #created = new Set<string>();

  constructor(network: Network, registry: Registry, path: Path, layout: Layout) {
    this.#network = network;
    this.#registry = registry;
    this.#path = path;
    this.#layout = layout;
    this.#plan = path.plan(layout);
  }

  /** As it is now: it changes as routers allocate labels. */
  get layout(): Layout {
    return this.#layout;
  }

  /** Throws `Unfit` if what the connected routers hold can no longer be made into this layout. */
  inspect(): void {
    const { peers } = this.#network;
    const confirmed = this.#layout.phase === 'active';
    for (const lsp of this.#plan.lsps) {
      if (confirmed && peers.ofNode(lsp.node)?.ready && !reportedLsp(this.#network, lsp)) {
        throw new Unfit(`${lsp.node} no longer has the LSP`, lsp.node);
      }
    }
    const head = this.#plan.lsps[0];
    const plspId = head && peers.ofNode(head.node)?.ready ? reportedLsp(this.#network, head)?.plspId : undefined;
    for (const instruction of this.#plan.instructions) {
      const peer = peers.ofNode(instruction.node);
      if (!peer?.ready) continue;
      verify(peer, instruction, plspId);
      // The ingress needs an update to use a label again, and an update goes only with a layout of its own.
      if (confirmed && instruction.node === head?.node && traces(peer, instruction).length < instruction.ccis.length) {
        throw new Unfit(`${instruction.node} no longer has its instruction`, instruction.node);
      }
    }
  }

  /** Whether the head end has lost its whole part, so that no traffic can enter what is left. */
  isSevered(): boolean {
    const { lsps, instructions } = this.#plan;
    const isLost = (lsp: HeadEndLsp): boolean => {
      const peer = this.#network.peers.ofNode(lsp.node);
      const own = instructions.filter(({ node }) => node === lsp.node);
      return (
        peer?.ready === true && (!peer.lsps.named(lsp.name) || own.some((each) => traces(peer, each).length === 0))
      );
    };
    return lsps.length > 0 && lsps.every(isLost);
  }

  /** Takes control of what connected routers hold as orphans, before their state time-out removes it. */
  async retake(): Promise<void> {
    const { peers, entityId: speakerEntityId } = this.#network;
    const work: Promise<void>[] = [];
    for (const lsp of this.#plan.lsps) {
      const peer = peers.ofNode(lsp.node);
      const reported = peer?.ready ? reportedLsp(this.#network, lsp) : undefined;
      if (peer && reported?.delegated === false) {
        work.push(new HeadEnd(peer, this.#plan.setupType).takeControl(reported, lsp.ours));
      }
    }
    for (const instruction of this.#plan.instructions) {
      const peer = peers.ofNode(instruction.node);
      const [held] = peer?.ready && presence(peer, instruction) === 'orphan' ? traces(peer, instruction) : [];
      if (peer && held) work.push(download(this.#network, peer, instruction, { ...held.lsp, speakerEntityId }));
    }
    if (work.length > 0) await together(work);
  }

  /** Installs the instructions that routers lack, stage by stage. */
  async install(): Promise<void> {
    for (let stage = 0; stage < this.#plan.stages.length; stage++) {
      const missing = (this.#plan.stages[stage] ?? []).filter((instruction) => !this.#isInstalled(instruction));
      if (missing.length > 0) {
        const subject = this.#plan.lsps[0] && this.#subjectOf(this.#plan.lsps[0]);
        await together(missing.map((instruction) => this.#download(instruction, subject)));
      }
      await this.#learn();
    }
    const { design } = this.#layout;
    const detail = this.#path.technology.adopt?.(design, this.#network);
    if (detail !== undefined) await this.restate({ design: { ...design, detail } });
  }

  /** Creates the LSPs that head ends lack (RFC 8281 §5.3). */
  async createLsps(): Promise<void> {
    await together(
      this.#plan.lsps.map(async (lsp) => {
        const peer = this.#network.peers.ready(lsp.node);
        const headEnd = new HeadEnd(peer, this.#plan.setupType);
        const reported = reportedLsp(this.#network, lsp);
        if (reported) return headEnd.takeControl(reported, lsp.ours);
        if (peer.lsps.named(lsp.name)) throw nameTaken(lsp);
        if (!lsp.ours) throw new Waiting(`waiting for ${lsp.node} to report the LSP`, lsp.node);
        if (await headEnd.create(lsp, this.#network.entityId, this.#bindings(lsp))) this.#created.add(lsp.name);
        this.#path.acknowledged = undefined;
      }),
    );
    this.inspect();
  }

  /** Moves the traffic onto the layout. An LSP that has no instructions and was just created has it already. */
  async updateLsps(): Promise<void> {
    const { design } = this.#layout;
    if (this.#path.acknowledged === design && this.#instructed.size === 0) return;
    const lsps = this.#plan.lsps.filter((lsp) => this.#plan.stages.length > 0 || !this.#created.has(lsp.name));
    await together(
      lsps.map(async (lsp) => {
        const peer = this.#network.peers.ready(lsp.node);
        const reported = reportedLsp(this.#network, lsp);
        if (!reported) throw new Unfit(`${lsp.node} no longer has the LSP`, lsp.node);
        if (this.#hasRivalAt(lsp.node)) throw new Unfit(`${lsp.node} still holds a later instruction`, lsp.node);
        await new HeadEnd(peer, this.#plan.setupType).update(reported, lsp, this.#bindings(lsp, reported));
      }),
    );
    this.#path.acknowledged = design;
  }

  /** Throws `Waiting` unless every router still has its part, which a reboot between two stages would have cost it. */
  confirm(): void {
    this.inspect();
    const lost = this.#plan.instructions.find((instruction) => !this.#isInstalled(instruction));
    if (!lost) return;
    this.#network.peers.ready(lost.node);
    throw new Failure(`${lost.node} lost its instruction`, lost.node);
  }

  /** Replaces the layout on disk with a changed one. */
  async restate(change: Partial<Layout>): Promise<void> {
    const layout = { ...this.#layout, ...change };
    const replace = (other: Layout): Layout => (layout.phase === 'active' && isWanted(other) ? retired(other) : other);
    await this.#registry.save(
      this.#path,
      this.#path.layouts.map((other) => (other === this.#layout ? layout : replace(other))),
    );
    if (layout.design !== this.#layout.design) this.#plan = this.#path.plan(layout);
    this.#layout = layout;
  }

  #isInstalled(instruction: Instruction): boolean {
    const peer = this.#network.peers.ofNode(instruction.node);
    return peer?.ready === true && presence(peer, instruction) === 'controlled';
  }

  async #download(instruction: Instruction, subject: Lsp | undefined): Promise<void> {
    const peer = this.#network.peers.ready(instruction.node);
    if (traces(peer, instruction).length === 0) this.#instructed.add(instruction.node);
    await download(this.#network, peer, instruction, subject ?? this.#subjectOn(peer, instruction));
    verify(peer, instruction, undefined);
  }

  /** Without a head end, each router has its own PLSP-ID for the path's name, if it has given one (RFC 9757 §5.1). */
  #subjectOn(peer: Peer, { ccis: [cci] }: Instruction): Lsp {
    const name = cci?.kind === 'native-ip' ? cci.name : undefined;
    const instructions = this.#path.layouts.flatMap((layout) => this.#path.plan(layout).instructions);
    const numbered = instructions
      .flatMap((each) => traces(peer, each))
      .find(({ lsp }) => lsp.plspId !== 0 && (lsp.name ?? name) === name);
    return { plspId: numbered?.lsp.plspId ?? 0, name, speakerEntityId: this.#network.entityId };
  }

  /** The LSP object of every instruction: the head end's own identifiers for the LSP (RFC 9050 §5.5.1). */
  #subjectOf(head: HeadEndLsp): Lsp {
    const { entityId: speakerEntityId, peers } = this.#network;

    const reported = peers.ready(head.node).lsps.named(head.name);
    const identifiers = reported?.report.lsp.identifiers;
    if (!reported || !identifiers) throw new Refusal(`${head.node} reports no LSP-IDENTIFIERS for the LSP`, head.node);
    return { plspId: reported.plspId, identifiers, speakerEntityId };
  }

  async #learn(): Promise<void> {
    const { design } = this.#layout;
    const detail = this.#path.technology.learn?.(design, (node, id) => {
      const held = this.#network.peers.ofNode(node)?.instructions.byId.get(id);
      return held?.state === 'controlled' ? held.cci : undefined;
    });
    if (detail !== undefined) await this.restate({ design: { ...design, detail } });
  }

  /** An update selects the ingress's latest instruction, so one that an undo has not reached yet would win. */
  #hasRivalAt(node: string): boolean {
    if (this.#instructed.has(node)) return false;
    const peer = this.#network.peers.ofNode(node);
    const own = new Set(this.#plan.instructions.flatMap(({ ccis }) => ccis.map(({ id }) => id)));
    return this.#path.layouts
      .filter((other) => other.phase === 'unwanted')
      .flatMap((other) => this.#path.plan(other).instructions)
      .some(
        (instruction) => instruction.node === node && traces(peer, instruction).some(({ cci }) => !own.has(cci.id)),
      );
  }

  #bindings(lsp: HeadEndLsp, reported?: ReportedLsp): Binding[] | undefined {
    const others = this.#path.layouts.filter((other) => other !== this.#layout);
    const earlier = others.flatMap((other) => this.#path.plan(other).lsps).flatMap((old) => old.binding ?? []);
    return bindingChanges(lsp.binding, earlier, reported?.bindingLabels);
  }
}

function retired(layout: Layout): Layout {
  return { ...layout, phase: 'replaced' };
}
