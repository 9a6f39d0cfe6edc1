import type { IncomingMessage } from 'node:http';
import { HttpError, Status } from './http-error.js';

/** All the bodies being received may together take this many times the limit of one. */
const BODIES_AT_ONCE = 4;

/** Receives request bodies within the limit of each and of all. */
export class BodyReader {
  private buffered = 0;

  constructor(private readonly limit: number) {}

  async read(request: IncomingMessage): Promise<Buffer> {
    const parts: Buffer[] = [];
    let size = 0;
    this.check(Number(request.headers['content-length'] ?? 0));
    try {
      for await (const part of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        parts.push(part);
        size += part.length;
        this.buffered += part.length;
        this.check(size);
      }
      return Buffer.concat(parts);
    } catch (error) {
      throw error instanceof HttpError
        ? error
        : new HttpError(Status.badRequest, 'malformed-message', 'the body was cut short');
    } finally {
      this.buffered -= size;
    }
  }

  private check(size: number): void {
    if (size > this.limit) {
      throw new HttpError(Status.contentTooLarge, 'too-big', `the request is over the limit of ${this.limit} bytes`);
    }
    if (size > 0 && this.buffered > this.limit * BODIES_AT_ONCE) {
      throw new HttpError(Status.tooManyRequests, 'resource-denied', 'too many large requests at once; try again');
    }
  }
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
