import { type IncomingMessage, request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import { messageOf } from '../../base/message-of.js';
import { SECOND } from '../../base/time.js';

/** What it takes to be let in. */
export interface Credentials {
  /** The value of the Authorization header. */
  readonly authorization?: string;
  readonly ca?: Buffer;
  readonly cert?: Buffer;
  readonly key?: Buffer;
}

export interface HttpRequest {
  readonly method: string;
  /** With its query, percent-encoded. */
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly signal?: AbortSignal;
}

/** The controller did nothing with the request, so another one may be asked. */
export class Unavailable extends Error {}

const CONNECT_SECONDS = 10;
/** Longer than the largest write takes, and than the pause between an event stream's keep-alives. */
const SILENCE_SECONDS = 120;

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, 'nothing listens there; start `pcegate serve`, or name another with --controller'],
  [/ENOTFOUND|EAI_AGAIN/, 'the host name is unknown'],
  [/WRONG_VERSION_NUMBER|wrong version number|packet length too long/, 'it does not speak TLS; use http://'],
  [/SELF_SIGNED|UNABLE_TO_VERIFY|UNABLE_TO_GET_ISSUER/, 'its certificate is not trusted; name its authority with --ca'],
  [/CERTIFICATE_REQUIRED/, 'it needs a certificate; give --client-certificate and --client-key'],
  [/^HPE_/, 'it does not speak HTTP/1.1; name the RESTCONF port'],
];

/** Resolves at the reply's headers. Node's fetch takes no authority or client certificate. */
export function exchange(controller: URL, credentials: Credentials, request: HttpRequest): Promise<IncomingMessage> {
  const { authorization, ...tls } = credentials;
  const { body, headers, ...options } = request;
  const secure = controller.protocol === 'https:';
  return new Promise((resolve, reject) => {
    let connected = false;
    let reply: IncomingMessage | undefined;
    const outgoing = (secure ? tlsRequest : plainRequest)(controller, {
      ...options,
      ...tls,
      headers: { ...headers, ...(authorization && { authorization }) },
      timeout: CONNECT_SECONDS * SECOND,
    });
    const onConnect = (): void => {
      connected = true;
      outgoing.setTimeout(SILENCE_SECONDS * SECOND);
    };
    outgoing
      .on('socket', (socket) =>
        outgoing.reusedSocket ? onConnect() : socket.once(secure ? 'secureConnect' : 'connect', onConnect),
      )
      .on('timeout', () =>
        (reply ?? outgoing).destroy(new Error(`no answer for ${connected ? SILENCE_SECONDS : CONNECT_SECONDS} s`)),
      )
      .on('response', (incoming) => resolve((reply = incoming)))
      .on('error', (error: NodeJS.ErrnoException) => {
        const problem = `cannot reach the controller at ${controller.origin}: ${causeOf(error, secure)}`;
        reject(connected ? new Error(problem) : new Unavailable(problem));
      })
      .end(body);
  });
}

function causeOf(error: NodeJS.ErrnoException, secure: boolean): string {
  const advice = ADVICE.find(([pattern]) => pattern.test(`${error.code} ${error.message}`))?.[1];
  if (advice) return advice;
  if (error.code !== 'ECONNRESET' && error.code !== 'EPIPE') return messageOf(error);
  return `it closed the connection; ${secure ? 'does it need another --client-certificate?' : 'if it has TLS, use https://'}`;
}
