import { familyOf } from '../net/address.js';
import { ERROR, type Srp, type UpdateRequest, errorReply } from '../pcep/index.js';
import type { Change } from './database.js';
import { lspKey } from './item.js';
import { withdrawing } from './lsp/bindings.js';
import { Refusal } from './refusal.js';
import type { Router } from './router.js';
import type { Session } from './session.js';

export const UNSPECIFIED_ADDRESS = { 4: '0.0.0.0', 6: '::' } as const;

/** Gives each PCE the LSP database: whole (RFC 8231 §5.6), in part, on request or not at all (RFC 8232). */
export class Synchronization {
  /** Until a PCE has had this database, a version that it remembers is of an earlier one. */
  survived = false;
  /** Cleared for one session after an incremental synchronisation proved impossible (RFC 8232 §4.2). */
  offersIncremental = true;

  constructor(private readonly router: Router) {}

  /** For our Open. */
  get version(): bigint | undefined {
    return this.survived ? BigInt(this.router.database.version) : undefined;
  }

  async begin(session: Session): Promise<void> {
    const { dbVersion, peerOpen } = session.info;
    if (dbVersion !== undefined && dbVersion === peerOpen.dbVersion) {
      // What has changed since our Open was sent goes out as ordinary reports.
      const changes = this.#changesSince(session, dbVersion);
      for (const { item, removed, withdrawn } of changes ?? []) {
        session.report(item, item.changed, { removed, lsp: withdrawing(withdrawn, item) });
      }
      session.synchronized = true;
    } else if (!session.agreed.triggeredInitialSync) {
      await this.#initial(session);
    }
  }

  /** A PCUpd with SYNC set. */
  async trigger(session: Session, { srp, lsp }: UpdateRequest): Promise<void> {
    if (!session.synchronized && lsp.plspId === 0) return this.#initial(session, srp);
    if (!session.agreed.triggeredResync) {
      throw new Refusal(ERROR.triggeredSyncNotAdvertised, 'resynchronisation was not agreed');
    }
    if (lsp.plspId === 0) return this.#send(session, this.#everything(), srp);
    const { database } = this.router;
    const item = database.get(lspKey(lsp.plspId));
    if (item) return this.router.report(item, { srpId: srp.id });
    session.sendReport(database.version, { srp, lsp: { plspId: lsp.plspId, remove: true }, ero: { hops: [] } });
  }

  abandon(session: Session, reason: string): void {
    session.send(errorReply(ERROR.cannotCompleteSync));
    session.close(reason);
  }

  async #initial(session: Session, srp?: Srp): Promise<void> {
    const theirs = session.info.peerOpen.dbVersion;
    const incremental = session.agreed.incrementalSync && session.info.dbVersion !== undefined && theirs !== undefined;
    const changes = incremental ? this.#changesSince(session, theirs) : this.#everything();
    if (changes) await this.#send(session, changes, srp);
  }

  #everything(): Change[] {
    return this.router.database.all().map((item) => ({ item }));
  }

  #changesSince(session: Session, version: bigint): Change[] | undefined {
    const changes = this.router.database.changesSince(Number(version));
    if (changes) return changes;
    this.offersIncremental = false;
    this.abandon(session, `the changes since LSP-DB version ${version} are not known`);
    return undefined;
  }

  async #send(session: Session, changes: readonly Change[], srp?: Srp): Promise<void> {
    const { database, settings } = this.router;
    for (const { item, removed, withdrawn } of changes) {
      await session.writable();
      if (session.ended) return;
      session.report(item, database.version, {
        srpId: srp?.id,
        sync: true,
        removed,
        lsp: withdrawing(withdrawn, item),
      });
    }
    const none = UNSPECIFIED_ADDRESS[familyOf(settings.routerId)];
    const identifiers = { sender: none, lspId: 0, tunnelId: 0, extendedTunnelId: none, endpoint: none };
    session.sendReport(database.version, { srp, lsp: { plspId: 0, identifiers }, ero: { hops: [] } });
    session.synchronized = this.survived = this.offersIncremental = true;
  }
}
