import type { Logger } from 'pino';
import {
  ERROR,
  type ErrorCode,
  type InitiateRequest,
  type Message,
  describeError,
  errorReply,
} from '../../pcep/index.js';
import type { Client, ClientListener, ControllerMessage } from '../../session/client.js';
import type { SessionStatistics } from '../../session/info.js';

/** Which of the coming PCInitiate and PCUpd requests go wrong. */
export interface Fault {
  /** 1 by default; may be Infinity. */
  readonly count?: number;
  readonly when?: (request: InitiateRequest, message: 'initiate' | 'update') => boolean;
}

export interface Refusals extends Fault {
  /** By default 31/2 for an instruction, and 24/2 otherwise. */
  readonly error?: ErrorCode;
}

/** Stands between a session and its router, and refuses or loses requests to order. The router never sees those. */
export class FaultyClient implements Client {
  #faults: (Refusals & { count: number; silent: boolean })[] = [];

  constructor(
    private readonly inner: Client,
    private readonly log: Logger,
  ) {}

  get congested(): boolean {
    return this.inner.congested;
  }

  get statistics(): SessionStatistics | undefined {
    return this.inner.statistics;
  }

  add(fault: Refusals, silent: boolean): void {
    this.#faults = [...this.#faults, { ...fault, count: fault.count ?? 1, silent }].filter(({ count }) => count > 0);
  }

  clear(): void {
    this.#faults = [];
  }

  start(listener: ClientListener): void {
    this.inner.start({
      settings: (controller) => listener.settings(controller),
      up: (controller, info) => listener.up(controller, info),
      message: (message) => listener.message(this.#filter(message)),
      down: (controller, reason) => listener.down(controller, reason),
      drained: () => listener.drained?.(),
      errorSent: (error) => listener.errorSent?.(error),
      notice: (text) => listener.notice?.(text),
    });
  }

  send(message: Message): void {
    this.inner.send(message);
  }

  close(reason: string, closeReason?: number): void {
    this.inner.close(reason, closeReason);
  }

  stop(): void {
    this.inner.stop();
  }

  #filter(message: ControllerMessage): ControllerMessage {
    switch (message.kind) {
      case 'initiate':
        return { ...message, requests: message.requests.filter((request) => this.#passes(request, message.kind)) };
      case 'update':
        return { ...message, updates: message.updates.filter((update) => this.#passes(update, message.kind)) };
      default:
        return message;
    }
  }

  #passes(request: InitiateRequest, kind: 'initiate' | 'update'): boolean {
    const fault = this.#faults.find(({ count, when }) => count > 0 && (when?.(request, kind) ?? true));
    if (!fault) return true;
    fault.count--;
    if (fault.silent) return false;
    const { error = request.ccis ? ERROR.instructionFailed : ERROR.internalError } = fault;
    this.log.warn(
      { srpId: request.srp.id, error: describeError(error), reason: 'the lab was told to' },
      'request refused',
    );
    this.send(errorReply(error, { srp: request.srp }));
    return false;
  }
}
