import {
  describeLspError,
  formatFields,
  OPERATIONAL,
  PATH_SETUP_TYPE,
  type Hop,
  type LspIdentifiers,
  type StateReport,
} from '../../pcep/index.js';
import { toBitsPerSecond } from '../network/wire.js';
import type { HeldInstruction } from './instruction-table.js';
import type { ReportedLsp, ReportedPath } from './reported-lsp.js';

const OPERATIONAL_NAMES = {
  [OPERATIONAL.down]: 'down',
  [OPERATIONAL.up]: 'up',
  [OPERATIONAL.active]: 'active',
  [OPERATIONAL.goingDown]: 'going-down',
  [OPERATIONAL.goingUp]: 'going-up',
} as const;

const SETUP_TYPE_NAMES: Partial<Record<number, string>> = {
  [PATH_SETUP_TYPE.rsvpTe]: 'rsvp-te',
  [PATH_SETUP_TYPE.sr]: 'sr-mpls',
  [PATH_SETUP_TYPE.pcecc]: 'pcecc',
  [PATH_SETUP_TYPE.nativeIp]: 'native-ip',
};

export interface PathView {
  readonly operational?: (typeof OPERATIONAL_NAMES)[keyof typeof OPERATIONAL_NAMES];
  readonly route?: string[];
  readonly actualRoute?: string[];
  readonly bandwidth?: number;
  readonly actualBandwidth?: number;
}

export interface LspView extends PathView {
  readonly administrative: boolean;
  readonly creator?: string;
  readonly identifiers?: LspIdentifiers;
  readonly error?: string;
  readonly attributes: string[];
}

export function operationalName({ operational }: ReportedPath): PathView['operational'] {
  return OPERATIONAL_NAMES[operational as keyof typeof OPERATIONAL_NAMES];
}

export function setupTypeName({ setupType }: ReportedLsp): string {
  return SETUP_TYPE_NAMES[setupType] ?? String(setupType);
}

/** A reported path in terms that need no knowledge of PCEP. */
export function viewPath(path: ReportedPath, { ero, rro, attributes, actual }: StateReport = path.report): PathView {
  const actualBandwidth = actual?.bandwidth ?? attributes?.existingBandwidth;
  return {
    operational: operationalName(path),
    route: ero?.hops.map(describeHop),
    actualRoute: rro?.hops.map(describeHop),
    bandwidth: attributes?.bandwidth && toBitsPerSecond(attributes.bandwidth.bytesPerSecond),
    actualBandwidth: actualBandwidth && toBitsPerSecond(actualBandwidth.bytesPerSecond),
  };
}

export function viewLsp(reported: ReportedLsp): LspView {
  const { report } = reported;
  const { lsp } = report;
  // On Node 20, a literal that goes on after a spread costs more than decoding the report does.
  return Object.assign(viewPath(reported, report), {
    administrative: lsp.administrative ?? false,
    creator: lsp.speakerEntityId,
    identifiers: lsp.identifiers,
    error: lsp.errorCode ? describeLspError(lsp.errorCode) : undefined,
    attributes: describeRest(report),
  });
}

export function describeInstruction({ cci }: HeldInstruction): string {
  return describe(cci).join(', ');
}

/** Everything that has no field of its own in the view, known to us or not. */
function describeRest({
  lsp,
  attributes,
  actual,
  endpoints,
  associations,
  vendorInformation,
  otherObjects,
}: StateReport): string[] {
  const { color, extendedFlags, unknownTlvs } = lsp;
  const rest = { color, extendedFlags, unknownTlvs, endpoints, associations, vendorInformation, otherObjects };
  return describe(Object.assign({}, attributes, { bandwidth: undefined, actualMetrics: actual?.metrics }, rest));
}

function describe(fields: object): string[] {
  return formatFields(Object.fromEntries(Object.entries(fields).filter(([, value]) => value)), '');
}

/** A plain address or SID reads as itself, which is what a script wants to compare. */
function describeHop(hop: Hop): string {
  const loose = hop.loose ? ' loose' : '';
  if (hop.kind === 'address')
    return hop.address + (hop.prefixLength === undefined ? '' : `/${hop.prefixLength}`) + loose;
  if (hop.kind === 'unnumbered') return `${hop.routerId} interface ${hop.interfaceId}${loose}`;
  if (hop.kind === 'segment' && hop.label !== undefined) return `sid ${hop.label}${loose}`;
  // A label's field has the name of its kind, which is said once.
  return describe(hop.kind in hop ? { ...hop, kind: undefined } : hop).join(' ');
}
