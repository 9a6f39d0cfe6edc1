import {
  LABEL_SET_ACTION,
  wavelengthsOf,
  type Exclusion,
  type Hop,
  type LabelSet,
  type Wavelength,
} from '../../pcep/index.js';
import { addressBook } from '../network/address-book.js';
import type { Topology } from '../network/topology.js';
import type { Described } from '../router-lsps/kind.js';
import type { LabelRules } from './model.js';

type Entry = Described['entry'];

/** A label of an IRO or XRO. `link` is undefined if the subobject before it names none. */
interface LinkLabel {
  readonly link?: string;
  readonly label: Uint8Array;
  readonly desired?: boolean;
}

/** What a router says about labels: its endpoints' sets, and the labels of its IRO and XRO (RFC 8779 §2.5 to §2.7). */
export function labelRulesOf(topology: Topology, entry: Entry): LabelRules {
  const { iro, xro } = entry.attributes ?? {};
  const ends = labelSetsOf(entry).map((sets) => sets.filter(({ old, loose }) => !old && !loose));
  const groups = ends.flatMap((sets) =>
    [true, false].map((up) => sets.filter(({ upstream = false }) => upstream === up)),
  );
  const excluded = linkLabels(topology, xro?.exclusions);
  return {
    tunable: ends.flat().length > 0 ? (wavelength) => groups.every((sets) => allows(sets, wavelength)) : undefined,
    preferred: labelSetsOf(entry)
      .flat()
      .flatMap((set) => (set.loose && set.action === LABEL_SET_ACTION.includeList ? set.labels : [])),
    only: byLink(linkLabels(topology, iro?.hops)),
    avoid: byLink(excluded.filter(({ desired }) => !desired)),
    shun: byLink(excluded.filter(({ desired }) => desired)),
  };
}

/** Those of the source, and those of the destination. */
export function labelSetsOf({ endpoints }: Entry): LabelSet[][] {
  const { source, destination } = endpoints?.generalized ?? {};
  return [source, destination].map((end) => end?.restrictions?.flatMap(({ labelSets = [] }) => labelSets) ?? []);
}

export function linkLabels(topology: Topology, subobjects: readonly (Hop | Exclusion)[] = []): LinkLabel[] {
  const labels: LinkLabel[] = [];
  let link: string | undefined;
  for (const subobject of subobjects) {
    if (subobject.kind !== 'label') link = addressBook(topology).named(subobject)[0]?.exit?.link.name;
    else labels.push({ link, label: subobject.label, desired: 'desired' in subobject && subobject.desired });
  }
  return labels;
}

function byLink(labels: readonly LinkLabel[]): Map<string, Uint8Array[]> {
  const lists = new Map<string, Uint8Array[]>();
  for (const { link, label } of labels) {
    if (link === undefined) continue;
    const list = lists.get(link) ?? [];
    list.push(label);
    lists.set(link, list);
  }
  return lists;
}

/** Inclusive sets add up, and exclusive ones take away (RFC 3471 §3.5.1). */
function allows(sets: readonly LabelSet[], wavelength: Wavelength): boolean {
  const isInclusive = ({ action }: LabelSet): boolean =>
    action === LABEL_SET_ACTION.includeList || action === LABEL_SET_ACTION.includeRange;
  const matching = sets.filter((set) => contains(set, wavelength));
  return matching.every(isInclusive) && (matching.length > 0 || !sets.some(isInclusive));
}

const frequencies = new WeakMap<LabelSet, readonly (number | undefined)[]>();

/** A bound of zero, which is no wavelength, leaves its side of a range open. */
function contains(set: LabelSet, wavelength: Wavelength): boolean {
  const listed = frequencies.get(set) ?? set.labels.map((label) => wavelengthsOf(label).map(frequencyOf)[0]);
  frequencies.set(set, listed);
  const frequency = frequencyOf(wavelength);
  if (set.action < LABEL_SET_ACTION.includeRange) return listed.includes(frequency);
  const [low = -Infinity, high = Infinity] = listed;
  return frequency >= low && frequency <= high;
}

function frequencyOf({ n, spacingGhz }: Wavelength): number {
  return n * spacingGhz;
}
