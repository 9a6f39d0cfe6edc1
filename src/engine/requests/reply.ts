import {
  METRIC_TYPE,
  OBJECTIVE_FUNCTION,
  type Attributes,
  type ComputedPath,
  type Hop,
  type Metric,
  type NoPathReasons,
  type PathReply,
  type PathRequest,
} from '../../pcep/index.js';
import { measureRoute, type Fault, type Placement } from '../../routing/index.js';
import { MEASURES } from '../network/reported-demand.js';
import { toBandwidth } from '../network/wire.js';
import { OBJECTIVES } from '../router-lsps/wish.js';
import { isKnownMetric } from './refusal.js';

const REASONS: Partial<Record<Fault, NoPathReasons>> = {
  'unknown-source': { unknownSource: true },
  'unknown-destination': { unknownDestination: true },
  channel: { noResource: true },
  'search-limit': { pceUnavailable: true },
};

/** One path of a reply. `share` is its part of the bandwidth, if the request is split over several. */
export interface Answer extends Placement {
  readonly hops: readonly Hop[];
  readonly share?: number;
}

export function pathReply(request: PathRequest, answers: readonly Answer[]): PathReply {
  return { ...head(request), paths: answers.map((answer) => computedPath(request, answer)) };
}

/** RFC 5440 §7.5: the objects after NO-PATH are the constraints that could not be met. */
export function noPathReply(request: PathRequest, fault: Fault, reasons = REASONS[fault]): PathReply {
  const attributes = unsatisfied(request.attributes ?? {}, fault);
  const unsatisfiedConstraints = Object.values(attributes).flat().some(Boolean);
  return { ...head(request), noPath: { unsatisfiedConstraints, reasons }, attributes };
}

/** Paths are always strict, and priorities do not order the queue, so the reply has neither flag (RFC 5440 §7.4.1). */
function head({ rp, lsp }: PathRequest): PathReply {
  const { id, reoptimization, bidirectional, granularity, pathSetupType } = rp;
  return {
    rp: { id, reoptimization, bidirectional, granularity, pathSetupType },
    lsp: lsp && { plspId: lsp.plspId, name: lsp.name },
  };
}

function computedPath({ rp, attributes = {} }: PathRequest, answer: Answer): ComputedPath {
  const { lspa, bandwidth, generalizedBandwidth, metrics = [], objectiveFunctions = [] } = attributes;
  const used = objectiveFunctions.find(({ code }) => OBJECTIVES[code])?.code ?? OBJECTIVE_FUNCTION.minimumCost;
  return {
    ero: { hops: answer.hops },
    attributes: {
      objectiveFunctions: [
        ...(rp.supplyObjectiveFunction ? [{ code: used }] : []),
        ...objectiveFunctions.filter(({ code }) => !OBJECTIVES[code]).map(({ code }) => ({ code, ignored: true })),
      ],
      lspa,
      bandwidth: answer.share === undefined ? bandwidth : toBandwidth(answer.share),
      generalizedBandwidth,
      metrics: metrics.flatMap((metric) => measured(metric, answer)),
    },
  };
}

/** The path's value, for a metric with the C flag. One that we do not know comes back with the I flag. */
function measured(metric: Metric, { route, segments = [] }: Placement): Metric[] {
  if (!isKnownMetric(metric)) return [{ ...metric, ignored: true }];
  const measure = MEASURES[metric.type];
  const { type, computed, bound } = metric;
  return computed ? [{ type, bound, computed, value: measure ? measureRoute(route)[measure] : segments.length }] : [];
}

function unsatisfied(attributes: Attributes, fault: Fault): Attributes {
  const { bandwidth, generalizedBandwidth, loadBalancing, lspa, iro, xro, metrics = [] } = attributes;
  switch (fault) {
    case 'bandwidth':
      return { bandwidth, generalizedBandwidth, loadBalancing };
    case 'admin-groups':
      return { lspa };
    case 'via':
      return { iro };
    case 'exclusions':
      return { xro, iro: iro?.hops.some(({ kind }) => kind === 'exclude') ? iro : undefined };
    case 'segments':
      return { metrics: metrics.filter(({ bound, type }) => bound && type === METRIC_TYPE.sidDepth) };
    default:
      return { metrics: metrics.filter(({ bound, type }) => bound && fault === `max-${MEASURES[type]}`) };
  }
}
