import {
  canAssign,
  ERROR,
  LABEL_SET_ACTION,
  PATH_SETUP_TYPE,
  PROTECTION_TYPE,
  slotsOf,
  switchingOf,
  wavelengthsOf,
  type ErrorCode,
  type LabelSet,
  type ProtectionAttribute,
} from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import type { Described } from '../router-lsps/kind.js';
import { flowsOf, multiplexKindOf } from './circuit.js';
import { labelSetsOf, linkLabels } from './label-rules.js';
import type { Circuit } from './model.js';
import { circuitOf, SWITCHING_OF_TRAFFIC } from './reported-circuit.js';

const PROTECTION_TYPES: readonly number[] = Object.values(PROTECTION_TYPE);
/** RFC 3471 §7.1. The topology does not say which links are protected, so we can promise no more. */
const UNPROTECTED_LINK = 0x02;

/** The error for a GMPLS path request whose constraints we do not understand (RFC 8779 §3, RFC 9504 §7.2). */
export function refusalOf(request: Described, { topology }: Network): ErrorCode | undefined {
  const { entry, setupType } = request;
  const { generalizedBandwidth, switchLayer, requestedAdaptation, lspa, iro, xro } = entry.attributes ?? {};
  if (setupType !== PATH_SETUP_TYPE.rsvpTe) {
    if (generalizedBandwidth) return ERROR.unsupportedGeneralizedBandwidth;
    return entry.rp?.granularity ? ERROR.unsupportedGranularity : ERROR.unacceptableRequest;
  }
  // The topology has no adaptation capabilities.
  if (requestedAdaptation?.mandatory) return ERROR.unsupportedObjectClass;
  const circuit = circuitOf(entry);
  const { switchingType } = circuit.labelRequest;
  const barred = switchLayer?.layers.some((layer) => !layer.include && layer.switchingType === switchingType);
  if (!switchingOf(switchingType) || barred) return ERROR.unacceptableRequest;
  if (!isCarried(circuit)) return ERROR.unsupportedBandwidthValue;
  if (
    !labelSetsOf(entry)
      .flat()
      .every((set) => isUnderstood(set, circuit))
  )
    return ERROR.labelSetConstraintUnmet;

  const kind = multiplexKindOf(circuit);
  const labels = [...linkLabels(topology, iro?.hops), ...linkLabels(topology, xro?.exclusions)];
  const unusable = labels.some(
    ({ link, label, desired }) =>
      !desired && !(link !== undefined && kind && slotsOf(kind, label, circuit.traffic).length > 0),
  );
  if (unusable) return ERROR.labelConstraintUnmet;
  return (
    (lspa?.protection && protectionRefusal(lspa.protection)) ??
    (lacksState(request) ? ERROR.reoptimizationStateUnavailable : undefined)
  );
}

function isCarried(circuit: Circuit): boolean {
  const switching = switchingOf(circuit.labelRequest.switchingType);
  return flowsOf(circuit).every(({ traffic }) =>
    traffic
      ? SWITCHING_OF_TRAFFIC[traffic.kind] === switching && canAssign(traffic)
      : switching !== 'tdm' && switching !== 'otn-tdm',
  );
}

/** Only a wavelength is the same at an endpoint as on the route. Other labels there are of ports that we do not know. */
function isUnderstood({ old, loose, action, labels }: LabelSet, circuit: Circuit): boolean {
  if (old || loose) return true;
  const isRange = action >= LABEL_SET_ACTION.includeRange;
  const readable = labels.every(
    (label) => wavelengthsOf(label).length > 0 || (isRange && label.every((byte) => byte === 0)),
  );
  return (
    multiplexKindOf(circuit) === 'spectrum' &&
    readable &&
    action <= LABEL_SET_ACTION.excludeRange &&
    (!isRange || labels.length === 2)
  );
}

function protectionRefusal({
  lspFlags,
  linkFlags,
  segmentFlags,
  secondary,
}: ProtectionAttribute): ErrorCode | undefined {
  if (!PROTECTION_TYPES.includes(lspFlags)) return ERROR.unsupportedLspProtection;
  if (secondary || segmentFlags !== PROTECTION_TYPE.unprotected) return ERROR.unsupportedSecondaryProtection;
  return linkFlags !== 0 && !(linkFlags & UNPROTECTED_LINK) ? ERROR.unsupportedLinkProtection : undefined;
}

/** Without an LSP object, the RRO is all the state that there is to be had. */
function lacksState({ peer, entry: { rp, lsp, rro } }: Described): boolean {
  return rp?.reoptimization === true && (lsp ? !peer.lsps.byId.has(lsp.plspId) : !rro);
}
