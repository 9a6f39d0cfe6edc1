import { open } from 'node:fs/promises';
import { PcapWriter } from '../../files/capture/pcap-writer.js';
import { type IpAddress, familyOf } from '../../net/address.js';
import { PCEP_PORT } from '../../net/endpoint.js';
import { formatMessage } from '../../pcep/index.js';
import type { PcepMessageNotification } from '../../translate/generated/pcegate-trace.js';
import { subscribe } from '../client/events.js';
import { sessionAddress } from '../client/lookup.js';
import type { Restconf } from '../client/restconf.js';
import { unwritable } from '../errors.js';
import { interruption } from '../signals.js';
import { printable } from '../terminal.js';
import { note, write } from '../view/output.js';

/** Where traced messages go. */
interface Sink {
  take(time: string, sent: boolean, bytes: Buffer): Promise<unknown>;
  close?(): Promise<void>;
}

const LEASE_SECONDS = 30;
const RENEW_MS = 10_000;
/** The northbound does not tell which of its addresses a router reached, so a capture has one for documentation. */
const CONTROLLER = { 4: '192.0.2.254', 6: '2001:db8::fe' };
const ROUTER_PORT = 49152;
const OWNER_ONLY = 0o600;

/** Until a signal. */
export async function trace(client: Restconf, router: string, pcap: string | undefined): Promise<void> {
  const address = await sessionAddress(client, router);
  const renew = (): Promise<unknown> => client.invoke('trace-session', { address, duration: LEASE_SECONDS });
  const lapsed = new AbortController();
  const events = await subscribe(client, AbortSignal.any([interruption(), lapsed.signal]));
  await renew();
  // Only now, so that a refused trace does not empty an earlier capture.
  const sink = pcap === undefined ? textSink(router) : await pcapSink(pcap, address);
  const renewal = setInterval(() => void renew().catch((error: unknown) => lapsed.abort(error)), RENEW_MS);
  note(`Tracing ${address}; Ctrl-C ends it.`);
  let count = 0;
  try {
    for await (const { time, name, content } of events) {
      const { bytes = '', ...message } = content as PcepMessageNotification;
      if (name !== 'pcegate-trace:pcep-message' || message.address !== address) continue;
      await sink.take(time, message.direction === 'sent', Buffer.from(bytes, 'base64'));
      count++;
    }
    lapsed.signal.throwIfAborted();
  } finally {
    clearInterval(renewal);
    await sink.close?.();
    note(`Messages traced: ${count}.`);
  }
}

function textSink(router: string): Sink {
  return {
    take(time, sent, bytes) {
      const [first, ...rest] = formatMessage(bytes);
      const lines = [`${time}  ${sent ? 'to' : 'from'} ${router}  ${first}`, ...rest];
      return write(`${lines.map(printable).join('\n')}\n\n`);
    },
  };
}

async function pcapSink(path: string, address: IpAddress): Promise<Sink> {
  const failed = (error: unknown): never => {
    throw unwritable(path, error);
  };
  const file = path === '-' ? undefined : await open(path, 'w', OWNER_ONLY).catch(failed);
  const append = (bytes: Buffer): Promise<void> => (file ? file.appendFile(bytes).catch(failed) : write(bytes));
  const controller = { host: CONTROLLER[familyOf(address)], port: PCEP_PORT };
  const router = { host: address, port: ROUTER_PORT };
  const writer = new PcapWriter();
  await append(writer.header());
  return {
    take(time, sent, bytes) {
      const [source, destination] = sent ? [controller, router] : [router, controller];
      return append(writer.packets({ time: Date.parse(time), source, destination, bytes }));
    },
    close: async () => file?.close(),
  };
}
