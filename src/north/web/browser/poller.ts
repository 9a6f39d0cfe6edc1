import type { Question, View } from '../view.js';
import { queryString } from './place.js';

/** Why there is no view: a standby or a start, a lost login, another refusal, or no answer at all. */
export interface Trouble {
  readonly kind: 'unavailable' | 'denied' | 'refused' | 'gone';
  readonly message?: string;
}

interface Audience {
  question(): Question;
  onView(view: View, question: Question): void;
  onTrouble(trouble: Trouble): void;
}

interface Errors {
  readonly 'ietf-restconf:errors'?: { readonly error: readonly { readonly 'error-message'?: string }[] };
}

const INTERVAL_MS = 1000;
/** After a slow answer the page waits this many times as long, so that a busy controller is asked less. */
const REST_FACTOR = 3;
const MAX_INTERVAL_MS = 5000;
const TIMEOUT_MS = 15_000;
const TROUBLE_OF_STATUS: Readonly<Record<number, Trouble['kind']>> = { 401: 'denied', 503: 'unavailable' };

/**
 * Asks for the view once a second, one request at a time. However fast the network changes, nothing can queue up, and
 * reconnecting is only the next request. A hidden tab asks for nothing.
 */
export class Poller {
  private timer?: number;
  private asking?: AbortController;

  constructor(private readonly audience: Audience) {
    document.addEventListener('visibilitychange', () => document.hidden || this.askNow());
  }

  /** Drops the request under way, whose question is out of date. */
  askNow(): void {
    clearTimeout(this.timer);
    this.asking?.abort();
    this.asking = new AbortController();
    void this.ask(this.asking.signal);
  }

  private async ask(overtaken: AbortSignal): Promise<void> {
    const [question, started] = [this.audience.question(), performance.now()];
    const result = await fetchView(question, AbortSignal.any([overtaken, AbortSignal.timeout(TIMEOUT_MS)]));
    if (overtaken.aborted) return;
    const rest = Math.min(MAX_INTERVAL_MS, Math.max(INTERVAL_MS, REST_FACTOR * (performance.now() - started)));
    // Asking again without a login would bring up the browser's prompt every second.
    const denied = 'kind' in result && result.kind === 'denied';
    if (!denied) this.timer = setTimeout(() => document.hidden || this.askNow(), rest);
    if ('kind' in result) this.audience.onTrouble(result);
    else this.audience.onView(result, question);
  }
}

async function fetchView(question: Question, signal: AbortSignal): Promise<View | Trouble> {
  // From the origin, because `fetch` refuses a URL that has a user name in it, as the page's own may.
  const url = new URL(`web/view?${queryString(question)}`, location.origin + location.pathname);
  try {
    const response = await fetch(url, { signal });
    if (response.ok) return (await response.json()) as View;
    const message = ((await response.json()) as Errors)['ietf-restconf:errors']?.error[0]?.['error-message'];
    return { kind: TROUBLE_OF_STATUS[response.status] ?? 'refused', message };
  } catch {
    return { kind: 'gone' };
  }
}
