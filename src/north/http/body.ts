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

/** A byte order mark outranks the charset. Without either, the zero byte of a leading `{` or `<` shows UTF-16. */
function encodingOf([first, second, third]: Buffer, contentType: string): string {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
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
