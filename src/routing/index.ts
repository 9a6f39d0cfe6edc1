export { checkRoute } from './check-route.js';
export { findDiverse, type Member } from './diversity/find-diverse.js';
export { areDiverse, type Diversity } from './diversity/risks.js';
export { findEqualCost } from './equal-cost.js';
export { findRoute } from './find-route.js';
export { Graph, type Arc, type Link, type Measure, type Route } from './graph.js';
export { measureRoute, routeNodes } from './measure.js';
export type { Fault, Found, NoRoute, Placement, Query, Segment, SegmentDemand, Waypoint } from './query.js';
export { formatBandwidth } from './wording.js';
