import type { Arc, Graph, Route } from './graph.js';
import type { ChannelDemand } from './query.js';

/** The bit set with every bit set. */
export const ANY_CHANNEL = -1n;

/** The channels, or first slices of a wide enough run, that the demand could take on an arc. */
export function channelChoices(graph: Graph, demand: ChannelDemand, arc: Arc): bigint {
  const { free, width = 1, bidirectional, allowed = ANY_CHANNEL } = demand;
  let runs = bidirectional ? free(arc) & free(graph.opposite(arc)) : free(arc);
  // Each bit stands for a free run of `length` slices; overlapping two such runs makes one up to twice as long.
  for (let length = 1; length < width && runs !== 0n; length *= 2) {
    runs &= runs >> BigInt(Math.min(length, width - length));
  }
  return runs & allowed;
}

/** The lowest channel, or first slice, that the demand can take on every hop. */
export function firstFit(graph: Graph, demand: ChannelDemand, route: Route): number | undefined {
  const choices = route.reduce((common, arc) => common & channelChoices(graph, demand, arc), ANY_CHANNEL);
  return choices === 0n ? undefined : (choices & -choices).toString(2).length - 1;
}
