import { HttpError, Status } from './http-error.js';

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
