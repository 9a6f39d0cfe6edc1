import { type Endpoint, formatEndpoint } from '../net/endpoint.js';
import { ERROR, type InitiateRequest, LSP_ERROR, type UpdateRequest, describeError } from '../pcep/index.js';
import type { Client, ClientListener, ControllerMessage } from '../session/client.js';
import type { SentError, SessionInfo } from '../session/info.js';
import type { SessionSettings } from '../session/settings.js';
import { lspKey } from './item.js';
import { answered, requestPath, takeNotification, takeReply } from './lsp/path-requests.js';
import { decline, updateLsp } from './lsp/update.js';
import type { Orphans } from './orphans.js';
import { Refusal } from './refusal.js';
import { initiate, refuse } from './requests.js';
import type { Router } from './router.js';
import { Session } from './session.js';
import type { Synchronization } from './synchronization.js';
import type { WorkQueue } from './work-queue.js';

/** Turns what happens on the PCEP session into work for the queue. */
export class Speaker implements ClientListener {
  /** The session that is up now. The router's may lag behind it, by what is in the queue. */
  session?: Session;
  #lastFailure?: string;

  constructor(
    private readonly router: Router,
    private readonly client: Client,
    private readonly queue: WorkQueue,
    private readonly orphans: Orphans,
    private readonly synchronization: Synchronization,
  ) {}

  settings(): SessionSettings {
    const { timers, tls, capabilities, routerId } = this.router.settings;
    const incrementalSync = capabilities.incrementalSync && this.synchronization.offersIncremental;
    const dbVersion = this.synchronization.version;
    return { timers, tls, capabilities: { ...capabilities, incrementalSync }, entityId: routerId, dbVersion };
  }

  up(controller: Endpoint, info: SessionInfo): void {
    const session = (this.session = new Session(this.client, controller, info));
    this.#lastFailure = undefined;
    this.router.log.info({ pce: formatEndpoint(controller) }, 'session up');
    this.queue.post(async () => {
      this.router.session = session;
      await this.orphans.sessionUp(session.controller);
      await this.#synchronize(session, () => this.synchronization.begin(session));
    });
  }

  down(controller: Endpoint, reason: string): void {
    const fields = { pce: formatEndpoint(controller), reason };
    if (this.session) this.router.log.warn(fields, 'session down');
    else this.router.log[reason === this.#lastFailure ? 'debug' : 'warn'](fields, 'cannot connect');
    this.#lastFailure = reason;
    this.endSession();
  }

  endSession(): void {
    const { session } = this;
    if (!session) return;
    this.session = undefined;
    session.end();
    this.queue.post(() => {
      this.router.session = undefined;
      this.orphans.sessionLost(session.controller);
    });
  }

  message(message: ControllerMessage): void {
    const { router, session } = this;
    if (!session) return;
    switch (message.kind) {
      case 'initiate':
        return message.requests.forEach((request) => this.#accept(session, request, () => initiate(router, request)));
      case 'update':
        return message.updates.forEach((update) => this.#update(session, update));
      case 'reply':
        return message.replies.forEach((reply) => {
          if (!this.#isFull()) this.queue.post(() => (session.ended ? undefined : takeReply(router, session, reply)));
          else session.close('replies come faster than the router can use them');
        });
      case 'error':
        return message.errors.forEach(({ codes, rps = [] }) => {
          router.log.warn({ error: codes.map(describeError).join('; ') }, 'error from the PCE');
          for (const rp of rps) answered(router, session, rp);
        });
      case 'notification':
        return message.notifications.forEach((notice) => {
          router.log.info({ codes: notice.codes }, 'notification from the PCE');
          takeNotification(router, session, notice);
        });
    }
  }

  drained(): void {
    this.session?.drained();
  }

  errorSent(error: SentError): void {
    this.router.log.warn({ error: describeError(error.code), reason: error.cause }, 'request refused');
  }

  notice(text: string): void {
    this.router.log.info({ notice: text }, 'the PCE bends a rule');
  }

  #update(session: Session, update: UpdateRequest): void {
    const { router } = this;
    const item = router.database.get(lspKey(update.lsp.plspId));
    if (update.lsp.sync) {
      this.#accept(session, update, () =>
        this.#synchronize(session, () => this.synchronization.trigger(session, update)),
      );
    } else if (this.#isFull() && item && router.session === session && session.synchronized) {
      decline(router, item, update, LSP_ERROR.tooManyPendingUpdates, 'too many requests are waiting');
    } else {
      this.#accept(session, update, () => updateLsp(router, this.orphans, update));
    }
  }

  /** A request whose session ends while it waits is dropped: the next synchronisation shows that it was not done. */
  #accept(session: Session, request: InitiateRequest, handle: () => Promise<void>): void {
    const fail = (error: unknown): void => refuse(this.router, session, request, error);
    if (this.#isFull()) {
      const limit = this.router.settings.maxPendingRequests;
      fail(new Refusal(ERROR.operationFrequencyLimitReached, `the limit of ${limit} waiting requests is reached`));
    } else {
      this.queue.post(() => (session.ended ? undefined : handle().catch(fail)));
    }
  }

  #isFull(): boolean {
    return this.queue.size >= this.router.settings.maxPendingRequests;
  }

  /** Paths are requested only once the PCE has the database (RFC 8231 §5.6). */
  async #synchronize(session: Session, step: () => Promise<void>): Promise<void> {
    const wasSynchronized = session.synchronized;
    await step();
    if (!wasSynchronized) for (const item of this.router.database.all()) requestPath(this.router, item);
  }
}
