import { ERROR, type ErrorCode } from '../error-codes.js';
import type { DecodeError } from '../errors.js';
import { ASSOCIATION, type Association } from '../objects/association.js';
import { END_POINTS, type Endpoints } from '../objects/endpoints.js';
import { LSP, type Lsp } from '../objects/lsp.js';
import { LSPA } from '../objects/lspa.js';
import { OF } from '../objects/objective-function.js';
import { METRIC } from '../objects/metric.js';
import { unknownObjectError } from '../objects/registry.js';
import { RRO, type Route } from '../objects/routes.js';
import { RP, type Rp } from '../objects/rp.js';
import { writeObject, writeObjects } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import { writeActualAttributes, writeLaterAttributes } from './attributes.js';
import { readComputation, type Preamble } from './computation.js';
import { Cursor } from './cursor.js';
import { collect, fault, grammar, missing, otherObjectOf, writeExtras, type Entry, type Found } from './entry.js';

/** PCReq (RFC 5440 §6.4). */
export interface RequestMessage extends Preamble {
  readonly kind: 'request';
  readonly requests: readonly (PathRequest | UnsupportedRequest)[];
}

export interface PathRequest extends Entry {
  readonly rp: Rp;
  readonly endpoints: Endpoints;
  readonly lsp?: Lsp;
  readonly associations?: readonly Association[];
  /** The present route of an LSP that is to be reoptimised. */
  readonly rro?: Route;
  readonly refusal?: undefined;
}

/** A well-formed request that insists on something unknown, and must be answered with `refusal` (RFC 5440 §7.2). */
export interface UnsupportedRequest extends Omit<PathRequest, 'endpoints' | 'refusal'> {
  readonly endpoints?: Endpoints;
  readonly refusal: ErrorCode;
}

const GRAMMAR = grammar(RP, END_POINTS, LSP, ASSOCIATION, RRO);

export function readRequests(bytes: Uint8Array, faults: DecodeError[]): RequestMessage {
  const { preamble, entries } = readComputation(bytes, faults, readRequest);
  const refusals = new Map<number, ErrorCode>();
  for (const set of preamble.sets ?? []) {
    const refusal = refusalOf(set);
    if (refusal) for (const id of set.svec.requestIds) refusals.set(id, refusal);
  }
  const refusalOfAll = refusalOf(preamble);
  const requests = entries.map((request) => {
    const refusal = request.refusal ?? refusalOf(request) ?? refusals.get(request.rp.id) ?? refusalOfAll;
    return refusal ? { ...request, refusal } : request;
  });
  return { kind: 'request', ...preamble, requests };
}

function readRequest(bytes: Uint8Array, start: number, end: number): PathRequest | UnsupportedRequest {
  const found = collect(new Cursor(bytes, start, end), GRAMMAR, placeMetric);
  const { rp, endpoints } = found;
  if (!rp) throw missing(found, RP, start, ERROR.rpMissing);
  if (!rp.mandatory) throw fault(found, 'the RP object lacks the P flag', start, ERROR.pFlagNotSet);
  if (!endpoints) {
    if (otherObjectOf(found, END_POINTS)) return { ...found, rp, refusal: ERROR.unsupportedObjectType };
    throw missing(found, END_POINTS, start, ERROR.endpointsMissing);
  }
  if (!endpoints.mandatory) throw fault(found, 'the END-POINTS object lacks the P flag', start, ERROR.pFlagNotSet);
  if (!rp.reoptimization && hasOldLabel(endpoints)) {
    throw fault(found, 'an old label is given outside a reoptimisation', start, ERROR.oldLabelWithoutReoptimization);
  }
  if (endpoints.generalized?.unknownTlvs) return { ...found, rp, refusal: ERROR.unsupportedEndpointTlv };
  return found as PathRequest;
}

/** Only the first metric of a kind counts (RFC 5440 §7.8). A later one is kept as any repeated object is. */
function placeMetric(cursor: Cursor, found: Found): void {
  if (cursor.format !== METRIC) return;
  const metric = cursor.read(METRIC);
  const metrics = ((found.attributes ??= {}).metrics ??= []);
  const isRepeat = metrics.some(({ type, bound }) => type === metric.type && bound === metric.bound);
  if (isRepeat) (found.otherObjects ??= []).push(cursor.opaque());
  else metrics.push(metric);
}

function refusalOf({ otherObjects, vendorInformation }: Entry): ErrorCode | undefined {
  return vendorInformation?.some(({ mandatory }) => mandatory)
    ? ERROR.unsupportedObjectClass
    : unknownObjectError(otherObjects);
}

function hasOldLabel({ generalized }: Endpoints): boolean {
  return [generalized?.source, generalized?.destination].some((endpoint) =>
    endpoint?.restrictions?.some(({ labelSets }) => labelSets?.some(({ old }) => old)),
  );
}

export function writeRequest(writer: Writer, request: PathRequest | UnsupportedRequest): void {
  const { attributes = {} } = request;
  writeObject(writer, RP, request.rp, true);
  writeObject(writer, END_POINTS, request.endpoints, true);
  writeObject(writer, LSP, request.lsp);
  writeObject(writer, LSPA, attributes.lspa);
  writeActualAttributes(writer, attributes);
  writeObjects(writer, OF, attributes.objectiveFunctions);
  writeObjects(writer, ASSOCIATION, request.associations);
  writeObject(writer, RRO, request.rro);
  writeLaterAttributes(writer, attributes);
  writeExtras(writer, request);
}
