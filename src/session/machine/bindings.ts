import {
  BINDING_TLV_TYPE,
  BINDING_TYPE,
  ERROR,
  FIRST_UNRESERVED_LABEL,
  type Binding,
  type Lsp,
  type Notice,
  type Notification,
} from '../../pcep/index.js';
import type { Entry } from './agreement.js';
import type { Breach } from './phase.js';

const SID_BITS = 128;
/** The lengths of a SID's four parts follow two reserved bytes and its behaviour (RFC 9604 §4.1). */
const FIRST_LENGTH_AT = 4;

/** Why the bindings that a router reports must be refused, if they must (RFC 9604 §4.1, §5). */
export function bindingBreach({ bindings }: Lsp): Breach | undefined {
  if (!bindings) return undefined;
  const types = new Map<unknown, number | undefined>();
  for (const binding of bindings) {
    const { type, label, sid, remove } = binding;
    if (label !== undefined && label < FIRST_UNRESERVED_LABEL) {
      return { code: ERROR.badLabelValue, cause: `the binding label ${label} is reserved` };
    }
    if (structureBits(binding) > SID_BITS) {
      return { code: ERROR.invalidSidStructure, cause: `the parts of the binding SID exceed ${SID_BITS} bits` };
    }
    const value = label ?? sid;
    if (value === undefined || remove) continue;
    if ((types.get(value) ?? type) !== type) {
      return { code: ERROR.inconsistentBindingTypes, cause: `the binding ${value} comes in two types` };
    }
    types.set(value, type);
  }
  return undefined;
}

function structureBits({ type, data }: Binding): number {
  if (type !== BINDING_TYPE.srv6WithStructure || !data) return 0;
  return data.subarray(FIRST_LENGTH_AT).reduce((sum, bits) => sum + bits, 0);
}

/** In a report, a binding belongs in the LSP object alone. */
export function hasStrayBinding({ srp, rp, attributes, ccis, associations }: Entry): boolean {
  return [srp, rp, attributes?.lspa, ...(ccis ?? []), ...(associations ?? [])].some(holdsBinding);
}

/** For an entry of a message that may carry none: a path request, its reply, or a notification. */
export function hasBinding(entry: Entry & Partial<Notice<Notification>>): boolean {
  const { lsp, codes = [], rps = [] } = entry;
  return lsp?.bindings !== undefined || hasStrayBinding(entry) || [...codes, ...rps].some(holdsBinding);
}

function holdsBinding(object: Pick<Lsp, 'unknownTlvs'> | undefined): boolean {
  return object?.unknownTlvs?.some(({ type }) => type === BINDING_TLV_TYPE) ?? false;
}
