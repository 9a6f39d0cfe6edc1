import {
  BANDWIDTH,
  EXISTING_BANDWIDTH,
  EXISTING_GENERALIZED_BANDWIDTH,
  GENERALIZED_BANDWIDTH,
  GENERALIZED_LOAD_BALANCING,
  LOAD_BALANCING,
  type Bandwidth,
  type GeneralizedBandwidth,
  type GeneralizedLoadBalancing,
  type LoadBalancing,
} from '../objects/bandwidth.js';
import {
  INTER_LAYER,
  REQ_ADAP_CAP,
  SERVER_INDICATION,
  SWITCH_LAYER,
  type InterLayer,
  type RequestedAdaptation,
  type ServerIndication,
  type SwitchLayer,
} from '../objects/inter-layer.js';
import { LSPA, type Lspa } from '../objects/lspa.js';
import { METRIC, type Metric } from '../objects/metric.js';
import { OF, type ObjectiveFunction } from '../objects/objective-function.js';
import { IRO, XRO, type Route, type Xro } from '../objects/routes.js';
import { writeObject, writeObjects } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import type { Cursor } from './cursor.js';

/** The attributes that can be measured on a path, as well as asked for (RFC 8231 §6.1). */
export interface ActualAttributes {
  readonly bandwidth?: Bandwidth;
  readonly generalizedBandwidth?: GeneralizedBandwidth;
  readonly metrics?: readonly Metric[];
}

/** A path's constraints and properties: the attribute list of RFC 5440 §6.5, as later RFCs extend it. */
export interface Attributes extends ActualAttributes {
  readonly objectiveFunctions?: readonly ObjectiveFunction[];
  readonly lspa?: Lspa;
  /** What an LSP that is to be reoptimised has now. */
  readonly existingBandwidth?: Bandwidth;
  readonly existingGeneralizedBandwidth?: GeneralizedBandwidth;
  readonly iro?: Route;
  readonly xro?: Xro;
  readonly loadBalancing?: LoadBalancing;
  readonly generalizedLoadBalancing?: GeneralizedLoadBalancing;
  readonly interLayer?: InterLayer;
  readonly switchLayer?: SwitchLayer;
  readonly requestedAdaptation?: RequestedAdaptation;
  readonly serverIndication?: ServerIndication;
}

/** A group of objects while it is being decoded: its fields can be set, and its lists can grow. */
export type Growing<T> = {
  -readonly [K in keyof T]?: NonNullable<T[K]> extends readonly (infer Item)[] ? Item[] : T[K];
};

/** Reads the current object into its place, unless that is taken: only the first of a kind counts. */
export function placeAttribute(cursor: Cursor, attributes: Growing<Attributes>): unknown {
  switch (cursor.format) {
    case BANDWIDTH:
      return (attributes.bandwidth ??= cursor.read(BANDWIDTH));
    case METRIC:
      return (attributes.metrics ??= []).push(cursor.read(METRIC));
    case LSPA:
      return (attributes.lspa ??= cursor.read(LSPA));
    case OF:
      return (attributes.objectiveFunctions ??= []).push(cursor.read(OF));
    case GENERALIZED_BANDWIDTH:
      return (attributes.generalizedBandwidth ??= cursor.read(GENERALIZED_BANDWIDTH));
    case EXISTING_BANDWIDTH:
      return (attributes.existingBandwidth ??= cursor.read(EXISTING_BANDWIDTH));
    case EXISTING_GENERALIZED_BANDWIDTH:
      return (attributes.existingGeneralizedBandwidth ??= cursor.read(EXISTING_GENERALIZED_BANDWIDTH));
    case IRO:
      return (attributes.iro ??= cursor.read(IRO));
    case XRO:
      return (attributes.xro ??= cursor.read(XRO));
    case LOAD_BALANCING:
      return (attributes.loadBalancing ??= cursor.read(LOAD_BALANCING));
    case GENERALIZED_LOAD_BALANCING:
      return (attributes.generalizedLoadBalancing ??= cursor.read(GENERALIZED_LOAD_BALANCING));
    case INTER_LAYER:
      return (attributes.interLayer ??= cursor.read(INTER_LAYER));
    case SWITCH_LAYER:
      return (attributes.switchLayer ??= cursor.read(SWITCH_LAYER));
    case REQ_ADAP_CAP:
      return (attributes.requestedAdaptation ??= cursor.read(REQ_ADAP_CAP));
    default:
      return (attributes.serverIndication ??= cursor.read(SERVER_INDICATION));
  }
}

export function writeAttributes(writer: Writer, attributes: Attributes | undefined): void {
  if (!attributes) return;
  writeObjects(writer, OF, attributes.objectiveFunctions);
  writeObject(writer, LSPA, attributes.lspa);
  writeActualAttributes(writer, attributes);
  writeLaterAttributes(writer, attributes);
}

export function writeActualAttributes(writer: Writer, attributes: ActualAttributes): void {
  writeObject(writer, BANDWIDTH, attributes.bandwidth);
  writeObject(writer, GENERALIZED_BANDWIDTH, attributes.generalizedBandwidth);
  writeObjects(writer, METRIC, attributes.metrics);
}

/** Those that follow the RRO in a request. */
export function writeLaterAttributes(writer: Writer, attributes: Attributes): void {
  writeObject(writer, EXISTING_BANDWIDTH, attributes.existingBandwidth);
  writeObject(writer, EXISTING_GENERALIZED_BANDWIDTH, attributes.existingGeneralizedBandwidth);
  writeObject(writer, IRO, attributes.iro);
  writeObject(writer, LOAD_BALANCING, attributes.loadBalancing);
  writeObject(writer, GENERALIZED_LOAD_BALANCING, attributes.generalizedLoadBalancing);
  writeObject(writer, XRO, attributes.xro);
  writeObject(writer, INTER_LAYER, attributes.interLayer);
  writeObject(writer, SWITCH_LAYER, attributes.switchLayer);
  writeObject(writer, REQ_ADAP_CAP, attributes.requestedAdaptation);
  writeObject(writer, SERVER_INDICATION, attributes.serverIndication);
}
