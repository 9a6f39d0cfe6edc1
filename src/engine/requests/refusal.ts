import {
  ASSOCIATION_TYPE,
  ERROR,
  METRIC_TYPE,
  OBJECTIVE_FUNCTION,
  type ErrorCode,
  type Exclusion,
  type Metric,
  type PathRequest,
  type SynchronizedSet,
} from '../../pcep/index.js';
import { MEASURES } from '../network/reported-demand.js';
import type { Peer } from '../peers/peer.js';
import { isTooIntricate, OBJECTIVES } from '../router-lsps/wish.js';

/** Those of RFC 8233, which has its own error for them. */
const PERFORMANCE_METRICS: readonly number[] = [METRIC_TYPE.delayVariation, METRIC_TYPE.loss];

export function isKnownMetric({ type }: Metric): boolean {
  return MEASURES[type] !== undefined || type === METRIC_TYPE.sidDepth;
}

/** The error for a request that cannot be computed as it stands. With its P flag clear, an object may be ignored. */
export function refusalOf(
  { rp, rro, lsp, attributes = {}, associations = [] }: PathRequest,
  peer: Peer,
): ErrorCode | undefined {
  const { metrics = [], objectiveFunctions = [], iro, xro, lspa, existingBandwidth, bandwidth } = attributes;
  // RFC 5440 §7.4.2. We have the route of an LSP that the router has reported.
  const reserved = ((existingBandwidth ?? bandwidth)?.bytesPerSecond ?? 0) > 0;
  if (rp.reoptimization && reserved && !rro && !peer.lsps.byId.has(lsp?.plspId ?? 0)) return ERROR.rroMissing;

  const metric = metrics.find((each) => each.mandatory && !isKnownMetric(each));
  if (metric)
    return PERFORMANCE_METRICS.includes(metric.type)
      ? ERROR.unsupportedPerformanceConstraint
      : ERROR.unsupportedParameter;
  if (objectiveFunctions.some(({ mandatory, code }) => mandatory && !OBJECTIVES[code]))
    return ERROR.unsupportedParameter;
  // The topology does not say which links are protected (RFC 9488 §5).
  if (lspa?.mandatory && lspa.enforceProtection) return ERROR.unsupportedParameter;
  if (xro?.exclusions.some(isUnknown) || isTooIntricate({ attributes })) return ERROR.unsupportedParameter;
  const isUnreported = (each: Exclusion): boolean =>
    each.kind === 'lsp' && !each.desired && !peer.lsps.named(each.name);
  if (xro?.exclusions.some(isUnreported)) return ERROR.exclusionStateNotFound;
  const unknown = iro?.hops.flatMap((hop) => (hop.kind === 'exclude' ? hop.exclusions : [])).find(isUnknown);
  if (unknown?.kind === 'unknown') return { type: ERROR.unrecognizedExrsSubobject.type, value: unknown.type };
  // To ignore this one would give paths that the router believes to be disjoint.
  return associations.some(({ type }) => type === ASSOCIATION_TYPE.disjoint)
    ? ERROR.unsupportedAssociationType
    : undefined;
}

/** Of the objectives and metrics of a whole set (RFC 5541 §3.2), only the least total cost is offered. */
export function refusalOfSet({ attributes = {} }: SynchronizedSet): ErrorCode | undefined {
  const { objectiveFunctions = [], metrics = [] } = attributes;
  const other = objectiveFunctions.filter(({ code }) => code !== OBJECTIVE_FUNCTION.minimumCumulativeCost);
  return [...other, ...metrics].some(({ mandatory }) => mandatory) ? ERROR.unsupportedParameter : undefined;
}

function isUnknown({ kind, desired }: Exclusion): boolean {
  return kind === 'unknown' && !desired;
}
