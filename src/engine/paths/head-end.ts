import {
  describeLspError,
  ERROR,
  LSP_ERROR,
  OPERATIONAL,
  sameError,
  type Binding,
  type InitiateRequest,
  type StateReport,
  type UpdateRequest,
} from '../../pcep/index.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { Failure, Refusal } from '../setbacks.js';
import type { HeadEndLsp } from './technology.js';

/** With any other LSP error code, the router tried. */
const REFUSING_ERRORS: readonly number[] = [
  LSP_ERROR.limitReached,
  LSP_ERROR.tooManyPendingUpdates,
  LSP_ERROR.unacceptableParameters,
];

type Unnumbered<Request extends InitiateRequest> = Omit<Request, 'srp'> & { readonly srp?: Partial<Request['srp']> };

/** Every PCUpd for a GMPLS LSP has its flags and its endpoints (RFC 9504 §6.1), and needs a capability of its own. */
export function withGmplsObjects<Update extends Unnumbered<UpdateRequest>>(peer: Peer, update: Update): Update {
  const reported = peer.lsps.byId.get(update.lsp.plspId);
  if (!reported?.gmpls) return update;
  if (!peer.capabilities.gmplsUpdate) throw new Refusal(`${peer.name} has not agreed to GMPLS updates`, peer.name);
  const { endpoints, lsp } = reported.report;
  return { endpoints, ...update, lsp: { extendedFlags: lsp.extendedFlags, ...update.lsp } };
}

/** The requests about one LSP that its head end takes (RFC 8231, RFC 8281, RFC 8741). */
export class HeadEnd {
  readonly #peer: Peer;
  readonly #setupType: number | undefined;

  constructor(peer: Peer, setupType: number) {
    this.#peer = peer;
    // RSVP-TE is type 0 and the default, and a router that knows no other may not know the TLV.
    this.#setupType = setupType || undefined;
  }

  /** Returns false if the router answers with other segments: FRR does so for an LSP that it had, but had not reported. */
  async create(lsp: HeadEndLsp, speakerEntityId: string, bindings?: readonly Binding[]): Promise<boolean> {
    const peer = this.#peer;
    const { name, ero } = lsp;
    const entry = lsp.entry('create', peer.capabilities);
    const pceAllocation = bindings && lsp.binding?.byPce;
    const object = { plspId: 0, delegate: true, administrative: true, name, speakerEntityId, bindings, pceAllocation };
    peer.noteUnanswered(name);
    try {
      const answer = await this.#initiate('the LSP', { ...entry, ero, lsp: { ...object, ...entry.lsp } });
      const created = peer.lsps.byId.get(answer.lsp.plspId);
      if (!created) throw new Refusal(`${peer.name} removed the LSP as soon as it had made it`, peer.name);
      if (created.name !== name) {
        const other = JSON.stringify(created.name ?? '');
        throw new Refusal(`${peer.name} made no LSP, and answered with its LSP ${other} instead`, peer.name);
      }
      peer.unanswered.delete(name);
      const answered = segmentLabels(answer.ero);
      return answered === '' || answered === segmentLabels(ero);
    } catch (error) {
      if (error instanceof Refusal) peer.unanswered.delete(name);
      throw error;
    }
  }

  async update(reported: ReportedLsp, lsp: HeadEndLsp, bindings?: readonly Binding[]): Promise<void> {
    const entry = lsp.entry('update', this.#peer.capabilities);
    const pceAllocation = bindings && lsp.binding?.byPce;
    const object = { plspId: reported.plspId, delegate: true, administrative: true, bindings, pceAllocation };
    // An update holds all that the LSP is to have (RFC 8231 §6.2), so a router's own LSP gets its attributes back.
    const attributes = lsp.ours ? entry.attributes : { ...reported.report.attributes, ...entry.attributes };
    await this.send('the update', { ...entry, attributes, ero: lsp.ero, lsp: { ...object, ...entry.lsp } });
  }

  /** Takes the traffic off an LSP. A router may ignore or refuse this, and the LSP is removed all the same. */
  async stop({ plspId }: ReportedLsp, { ero }: HeadEndLsp): Promise<void> {
    await this.send('the stop of the LSP', { lsp: { plspId, delegate: true }, ero }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    });
  }

  /** An orphan that a PCE created is reclaimed (RFC 8281 §6). For the router's own LSP we can only ask (RFC 8741). */
  async takeControl(reported: ReportedLsp, ours: boolean): Promise<void> {
    if (reported.delegated) return;
    const what = 'the request for control of the LSP';
    const lsp = { plspId: reported.plspId };
    if (ours) await this.#initiate(what, { lsp });
    else await this.send(what, { srp: { controlRequest: true }, lsp, ero: { hops: [] } });
    if (!reported.delegated) throw new Failure(`${this.#peer.name} has not delegated the LSP`, this.#peer.name);
  }

  async remove(reported: ReportedLsp): Promise<void> {
    await this.takeControl(reported, true);
    const lsp = { plspId: reported.plspId, delegate: true };
    try {
      await this.#initiate('the removal of the LSP', { srp: { remove: true }, lsp });
    } catch (error) {
      if (!(error instanceof Refusal && error.code && sameError(error.code, ERROR.unknownPlspId))) throw error;
      if (this.#peer.lsps.byId.get(reported.plspId) === reported) this.#peer.lsps.remove(reported);
    }
  }

  /** One PCUpd. A router can refuse it with a PCErr, or with an error code in its report (RFC 8231 §5.8.3). */
  async send(what: string, update: Unnumbered<UpdateRequest>): Promise<StateReport> {
    const { name, requests, capabilities } = this.#peer;
    if (!capabilities.update) throw new Refusal(`${name} has not agreed to updates`, name);
    const complete = withGmplsObjects(this.#peer, update);
    const answer = await requests.ask(
      () => what,
      (id) => ({
        kind: 'update',
        updates: [{ ...complete, srp: { ...update.srp, id, pathSetupType: this.#setupType } }],
      }),
    );
    const { errorCode, operational } = answer.lsp;
    // Routers answer DOWN first. With no cause given, that is a status, and the update may well be in force.
    const merelyDown = errorCode === LSP_ERROR.unknownReason && operational === OPERATIONAL.down;
    if (errorCode && !merelyDown && update.lsp.administrative) {
      const verb = REFUSING_ERRORS.includes(errorCode) ? 'refused' : 'could not carry out';
      throw new Refusal(`${name} ${verb} ${what}: ${describeLspError(errorCode)}`, name);
    }
    return answer;
  }

  #initiate(what: string, request: Unnumbered<InitiateRequest>): Promise<StateReport> {
    const { name, requests, capabilities } = this.#peer;
    if (!capabilities.instantiation)
      return Promise.reject(new Refusal(`${name} has not agreed to instantiation`, name));
    return requests.ask(
      () => what,
      (id) => ({
        kind: 'initiate',
        requests: [{ ...request, srp: { ...request.srp, id, pathSetupType: this.#setupType } }],
      }),
    );
  }
}

function segmentLabels(ero: StateReport['ero']): string {
  return (ero?.hops ?? []).flatMap((hop) => (hop.kind === 'segment' ? (hop.label ?? []) : [])).join();
}
