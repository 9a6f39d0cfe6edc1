import type { PathStatusNotification } from '../../translate/generated/pcegate-path.js';
import type { PcepErrorNotification, SessionStateNotification } from '../../translate/generated/pcegate-speaker.js';
import { type Notification, subscribe } from '../client/events.js';
import type { Restconf } from '../client/restconf.js';
import { interruption } from '../signals.js';
import { printable } from '../terminal.js';
import { note, write } from '../view/output.js';

const WORDINGS = new Map<string, (content: never) => string>([
  ['pcegate-path:path-status', pathStatus],
  ['pcegate-speaker:session-state', sessionState],
  ['pcegate-speaker:pcep-error', pcepError],
]);

/** Until a signal. The names need not exist yet. */
export async function watch(client: Restconf, names: readonly string[], json: boolean): Promise<void> {
  const events = await subscribe(client, interruption());
  note(`Watching ${names.join(', ') || 'paths and sessions'}; Ctrl-C ends it.`);
  for await (const event of events) {
    const { time, name, content } = event;
    const word = WORDINGS.get(name);
    if (!word || (names.length > 0 && !subjects(event).some((subject) => names.includes(subject)))) continue;
    const line = json
      ? JSON.stringify({ time, event: name.split(':').at(-1), ...content })
      : `${time}  ${word(content as never)}`;
    await write(`${printable(line)}\n`);
  }
}

function subjects({ content }: Notification): string[] {
  const { kind, name, node, address } = content as Record<string, string | undefined>;
  return [name, name && `${kind}/${name}`, node, address].filter((subject) => subject !== undefined);
}

function pathStatus({ kind, name, status, reason, ...rest }: PathStatusNotification): string {
  const owner = rest['delegated-by'] === undefined ? '' : ` of ${rest['delegated-by']}`;
  const sync = status === 'up' && !rest['in-sync'] ? ', not in sync' : '';
  return withReason(`${kind}/${name}${owner} ${status}${sync}`, reason);
}

function sessionState(session: SessionStateNotification): string {
  const sync = session.state === 'up' ? (session.synchronized ? ', synchronised' : ', synchronising') : '';
  return withReason(`session ${router(session)} ${session.state}${sync}`, session.reason);
}

function pcepError(error: PcepErrorNotification): string {
  return withReason(`PCEP error ${error.direction === 'sent' ? 'to' : 'from'} ${router(error)}`, error.message);
}

function router({ node, address }: { node?: string; address?: string }): string {
  return node === undefined ? `${address}` : `${node} (${address})`;
}

function withReason(text: string, reason: string | undefined): string {
  return reason === undefined ? text : `${text}: ${reason}`;
}
