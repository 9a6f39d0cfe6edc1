import {
  describeError,
  EncodeError,
  PATH_SETUP_TYPE,
  type ErrorCode,
  type Message,
  type StateReport,
} from '../../pcep/index.js';
import type { Clock, Timer } from '../../session/clock.js';
import { Failure, Refusal, Waiting } from '../setbacks.js';
import { SECOND, type Settings } from '../settings.js';

/** 0 and 0xFFFFFFFF are reserved (RFC 8231 §7.2). */
const LAST_SRP_ID = 0xfffffffe;

interface Request {
  readonly build: (srpId: number) => Message;
  /** Completes "Denver refused ...". */
  readonly what: () => string;
  readonly resolve: (answer: StateReport) => void;
  readonly reject: (error: Error) => void;
  sentAt: number;
  /** The path setup type that its answer must have. A request to synchronise names none. */
  setupType?: number;
}

export interface RequestLine {
  readonly name: string;
  send(message: Message): void;
}

/** The requests to one router: a window of them in flight, each matched to its answer by SRP-ID or timed out. */
export class Requests {
  readonly #line: RequestLine;
  readonly #clock: Clock;
  readonly #settings: Settings;
  /** Both are oldest first. */
  readonly #inFlight = new Map<number, Request>();
  #queued: Request[] = [];
  #dequeued = 0;
  #lastSrpId = 0;
  #lastAnswerAt = -Infinity;
  #timer: Timer | undefined;

  constructor(line: RequestLine, clock: Clock, settings: Settings) {
    this.#line = line;
    this.#clock = clock;
    this.#settings = settings;
  }

  get backlog(): number {
    return this.#inFlight.size + this.#queued.length - this.#dequeued;
  }

  nextSrpId(): number {
    return (this.#lastSrpId = (this.#lastSrpId % LAST_SRP_ID) + 1);
  }

  /** Resolves with the first report that echoes the SRP-ID, once the router's tables show it. */
  ask(what: Request['what'], build: Request['build']): Promise<StateReport> {
    return new Promise((resolve, reject) => {
      this.#queued.push({ build, what, resolve, reject, sentAt: 0 });
      this.#fillWindow();
    });
  }

  awaits(srpId: number): boolean {
    return this.#inFlight.has(srpId);
  }

  /** RFC 8408 §5. */
  isMismatch(srpId: number, setupType: number): boolean {
    return (this.#inFlight.get(srpId)?.setupType ?? setupType) !== setupType;
  }

  answered(srpId: number, report: StateReport): void {
    this.#take(srpId)?.resolve(report);
  }

  refused(srpId: number, code: ErrorCode): void {
    const request = this.#take(srpId);
    const { name } = this.#line;
    request?.reject(new Refusal(`${name} refused ${request.what()}: ${describeError(code)}`, name, code));
  }

  /** The router answered with something that we could not use, so the outcome is unknown. */
  garbled(srpId: number, cause: string): void {
    const request = this.#take(srpId);
    const { name } = this.#line;
    request?.reject(new Failure(`${name}'s answer to ${request.what()} is unusable: ${cause}`, name));
  }

  /** The session has ended. */
  abandon(): void {
    const { name } = this.#line;
    const requests = [...this.#inFlight.values(), ...this.#takeQueued()];
    this.#inFlight.clear();
    this.#timer = void this.#timer?.cancel();
    for (const request of requests) request.reject(new Waiting(`waiting for ${name} to connect`, name));
  }

  #take(srpId: number): Request | undefined {
    const request = this.#inFlight.get(srpId);
    if (!request) return undefined;
    this.#inFlight.delete(srpId);
    this.#lastAnswerAt = this.#clock.now();
    this.#fillWindow();
    return request;
  }

  #takeQueued(): Request[] {
    const requests = this.#queued.slice(this.#dequeued);
    this.#queued = [];
    this.#dequeued = 0;
    return requests;
  }

  #fillWindow(): void {
    while (this.#inFlight.size < this.#settings.speaker.limits.requestsInFlight) {
      const request = this.#queued[this.#dequeued];
      if (!request) break;
      this.#dequeued++;
      this.#send(request);
    }
    if (this.#dequeued * 2 > this.#queued.length) this.#queued = this.#takeQueued();
    if (!this.#timer) this.#watchOldest();
  }

  #send(request: Request): void {
    const srpId = this.nextSrpId();
    try {
      const message = request.build(srpId);
      this.#line.send(message);
      request.setupType = setupTypeOf(message);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      return request.reject(new Refusal(`PCEP cannot express ${request.what()}: ${error.message}`));
    }
    request.sentAt = this.#clock.now();
    this.#inFlight.set(srpId, request);
  }

  #watchOldest(): void {
    const [oldest] = this.#inFlight.values();
    if (!oldest) return;
    const wait = oldest.sentAt + this.#settings.speaker.requestTimeout * SECOND - this.#clock.now();
    this.#timer = this.#clock.after(Math.max(1, wait), () => this.#expire());
  }

  /** A router that has answered nothing for a whole time-out fails its queue too, not one window at a time. */
  #expire(): void {
    const { name } = this.#line;
    const seconds = this.#settings.speaker.requestTimeout;
    const deadline = this.#clock.now() - seconds * SECOND;
    const late = [...this.#inFlight].filter(([, request]) => request.sentAt <= deadline);
    for (const [srpId] of late) this.#inFlight.delete(srpId);
    const unsent = late.length > 0 && this.#lastAnswerAt <= deadline ? this.#takeQueued() : [];
    for (const [, request] of late) {
      request.reject(new Failure(`${name} did not answer ${request.what()} within ${seconds} s`, name));
    }
    for (const request of unsent) request.reject(new Refusal(`${name} has answered nothing for ${seconds} s`, name));
    this.#timer = undefined;
    this.#fillWindow();
  }
}

function setupTypeOf(message: Message): number | undefined {
  const [request] = message.kind === 'update' ? message.updates : message.kind === 'initiate' ? message.requests : [];
  return request && !request.lsp.sync ? (request.srp.pathSetupType ?? PATH_SETUP_TYPE.rsvpTe) : undefined;
}
