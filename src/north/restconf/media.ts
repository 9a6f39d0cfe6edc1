import type { IncomingHttpHeaders } from 'node:http';
import { HttpError, Status } from '../http/http-error.js';

export type Encoding = 'json' | 'xml';

export const DATA_TYPE = { json: 'application/yang-data+json', xml: 'application/yang-data+xml' } as const;
export const PATCH_TYPE = { json: 'application/yang-patch+json', xml: 'application/yang-patch+xml' } as const;

const ENCODINGS = new Map<string, Encoding>([
  [DATA_TYPE.json, 'json'],
  [DATA_TYPE.xml, 'xml'],
  [PATCH_TYPE.json, 'json'],
  [PATCH_TYPE.xml, 'xml'],
  ['application/json', 'json'],
  ['application/xml', 'xml'],
  ['text/xml', 'xml'],
]);

const bareType = (text = ''): string => (text.split(';')[0] ?? '').trim().toLowerCase();

export function isYangPatch(headers: IncomingHttpHeaders): boolean {
  return bareType(headers['content-type']).startsWith('application/yang-patch+');
}

export function bodyEncoding(headers: IncomingHttpHeaders, patchAllowed: boolean): Encoding {
  const encoding = ENCODINGS.get(bareType(headers['content-type']));
  if (encoding && (patchAllowed || !isYangPatch(headers))) return encoding;
  const message = `set Content-Type to ${DATA_TYPE.json} or ${DATA_TYPE.xml}`;
  throw new HttpError(Status.unsupportedMediaType, 'invalid-value', message);
}

/** The encoding that `Accept` likes best (RFC 7231 §5.3.2), or where it has no preference that of the request. */
export function preferredEncoding(headers: IncomingHttpHeaders): Encoding | undefined {
  const usual = ENCODINGS.get(bareType(headers['content-type'])) ?? 'json';
  if (!headers.accept?.trim()) return usual;
  const ranges = headers.accept.split(',').map((range) => ({
    type: bareType(range),
    quality: Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1),
  }));
  const offers = ([usual, usual === 'json' ? 'xml' : 'json'] as const).map((encoding) => {
    const named = ranges.filter(({ type }) => ENCODINGS.get(type) === encoding);
    const fitting = named.length > 0 ? named : ranges.filter(({ type }) => type === '*/*' || type === 'application/*');
    return { encoding, named: named.length, quality: Math.max(0, ...fitting.map(({ quality }) => quality)) };
  });
  const [best] = offers.sort((a, b) => b.quality - a.quality || Math.sign(b.named) - Math.sign(a.named));
  return best?.quality ? best.encoding : undefined;
}

export function replyEncoding(headers: IncomingHttpHeaders): Encoding {
  const encoding = preferredEncoding(headers);
  if (encoding) return encoding;
  throw new HttpError(Status.notAcceptable, 'invalid-value', `accept ${DATA_TYPE.json} or ${DATA_TYPE.xml}`);
}
