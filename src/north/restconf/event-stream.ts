import { finished, Readable } from 'node:stream';
import type { Notification } from '../../datastore/feed/events.js';
import { ServiceError } from '../../datastore/service-error.js';
import { encodeJson } from '../../yang/json/encode.js';
import { qualifiedName } from '../../yang/schema.js';
import { encodeXml } from '../../yang/xml/encode.js';
import { HttpError, Status } from '../http/http-error.js';
import type { Exchange } from './exchange.js';
import type { Encoding } from './media.js';
import { parseParameters } from './parameters.js';

const EVENT_STREAM = 'text/event-stream';
const NOTIFICATION_NAMESPACE = 'urn:ietf:params:xml:ns:netconf:notification:1.0';
/** Often enough that neither a proxy nor our own time-out takes a quiet stream for a dead one. */
const KEEP_ALIVE_MS = 15_000;

/** RFC 8040 §6.4. */
function eventOf({ node, content, time }: Notification, encoding: Encoding): string {
  const eventTime = new Date(time).toISOString();
  const pieces =
    encoding === 'json'
      ? encodeJson({ 'ietf-restconf:notification': { eventTime, [qualifiedName(node)]: content } })
      : [
          `<notification xmlns="${NOTIFICATION_NAMESPACE}"><eventTime>${eventTime}</eventTime>`,
          ...encodeXml(node, content),
          '</notification>',
        ];
  return `data: ${[...pieces].join('').replace(/\r\n?|\n/g, '\ndata: ')}\n\n`;
}

/** Notifications as server-sent events, until the client leaves or falls too far behind. */
export function streamEvents({ request, reply, query, datastore }: Exchange, encoding: Encoding): void {
  parseParameters(query, []);
  if (!/text\/(event-stream|\*)|\*\/\*/i.test(request.headers.accept ?? EVENT_STREAM)) {
    throw new HttpError(Status.notAcceptable, 'invalid-value', `accept ${EVENT_STREAM}`);
  }
  const subscription = datastore.notifications(request.principal);
  async function* events(): AsyncGenerator<string> {
    yield ': subscribed\n\n';
    try {
      for await (const notification of subscription) yield eventOf(notification, encoding);
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      yield `event: error\ndata: ${error.message}\n\n`;
    }
  }
  const stream = Readable.from(request.method === 'HEAD' ? [] : events(), { objectMode: false });
  const { raw } = reply;
  const keepAlive = setInterval(() => raw.writableEnded || raw.writableNeedDrain || raw.write(':\n\n'), KEEP_ALIVE_MS);
  // Unlike the close event, this also reports a client that left while it was being logged in.
  finished(raw, () => {
    clearInterval(keepAlive);
    subscription.close();
  });
  reply.type(EVENT_STREAM).send(stream);
}
