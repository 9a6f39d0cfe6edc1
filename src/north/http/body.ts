import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
import { type Buffers, type Holding, requestTooLarge } from '../buffers.js';
import { HttpError, Status } from './http-error.js';

const holdings = new WeakMap<IncomingMessage, Holding>();

/** Call when a request has been dealt with, even if its client has left. */
export function releaseBody(request: IncomingMessage): void {
  holdings.get(request)?.release();
}

/** Receives a request's body, which counts in `buffers` until `releaseBody`. */
export function readBody(request: IncomingMessage, limit: number, buffers: Buffers): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): HttpError => new HttpError(Status.contentTooLarge, 'too-big', requestTooLarge(limit));
    if (Number(request.headers['content-length']) > limit) throw tooLarge();
    const parts: Buffer[] = [];
    let size = 0;
    const fail = (error: HttpError): void => {
      request.off('data', receive);
      parts.length = 0;
      holding.release();
      reject(error);
    };
    const holding = buffers.open((reason) => fail(new HttpError(Status.tooManyRequests, 'resource-denied', reason)));
    const receive = (part: Buffer): void => {
      parts.push(part);
      size += part.length;
      if (size > limit) fail(tooLarge());
      else holding.awaitClient(size);
    };
    finished(request.on('data', receive), (error) => {
      if (error) return fail(new HttpError(Status.badRequest, 'malformed-message', 'the body was cut short'));
      holding.keep();
      resolve(Buffer.concat(parts.splice(0)));
    });
    holdings.set(request, holding);
  });
}

const XML_DECLARATION_BYTES = 100;

/**
 * A byte order mark outranks the charset, and that an XML declaration (RFC 7303 §3.2). The zero byte of a leading `{`
 * or `<` shows UTF-16 without a mark.
 */
function encodingOf(bytes: Buffer, contentType: string): string {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  const start = bytes.toString('latin1', 0, XML_DECLARATION_BYTES);
  const declared = /;\s*charset="?([\w-]+)/i.exec(contentType) ?? /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start);
  // Text that got this far is not UTF-16, whatever the tool that converted it left in the declaration.
  return declared?.[1]?.replace(/^utf-16.*/i, 'utf-8') ?? 'utf-8';
}

/** The text of a request body, however the user's editor saved the file. */
export function bodyText(bytes: Buffer, contentType = ''): string {
  const encoding = encodingOf(bytes, contentType);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new HttpError(Status.badRequest, 'malformed-message', `the body is not ${encoding} text; save it as UTF-8`);
  }
}
