import type { IncomingMessage } from 'node:http';
import type { DataObject } from '../../yang/data.js';
import type { Restconf } from './restconf.js';

export interface Notification {
  readonly time: string;
  /** As `module:name`. */
  readonly name: string;
  readonly content: DataObject;
}

/** Resolves once subscribed. The notifications end quietly at the signal, and otherwise with an error. */
export async function subscribe(client: Restconf, signal: AbortSignal): Promise<AsyncIterable<Notification>> {
  const headers = { accept: 'text/event-stream' };
  return notifications(
    await client.open({ method: 'GET', path: '/restconf/streams/NETCONF/json', headers, signal }),
    signal,
  );
}

/** RFC 8040 §6.4. It reads only as fast as it is consumed, so a slow terminal fills the controller's bounded queue. */
async function* notifications(stream: IncomingMessage, signal: AbortSignal): AsyncGenerator<Notification> {
  let cause = 'the controller closed the connection';
  let unfinished = '';
  try {
    for await (const chunk of stream.setEncoding('utf8')) {
      const events = (unfinished + (chunk as string)).split('\n\n');
      unfinished = events.pop() ?? '';
      for (const lines of events.map((event) => event.split('\n'))) {
        const data = lines.flatMap((line) => /^data: (.*)/s.exec(line)?.[1] ?? []).join('\n');
        if (lines.includes('event: error')) cause = data;
        else if (data) yield parse(data);
      }
    }
  } catch (error) {
    if (!stream.errored) throw error;
  }
  if (!signal.aborted) throw new Error(`the events have ended: ${cause}`);
}

function parse(data: string): Notification {
  const event = JSON.parse(data) as { 'ietf-restconf:notification': { eventTime: string } };
  const { eventTime, ...rest } = event['ietf-restconf:notification'];
  const [name = '', content = {}] = Object.entries<DataObject>(rest)[0] ?? [];
  return { time: eventTime, name, content };
}
