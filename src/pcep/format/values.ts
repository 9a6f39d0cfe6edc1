import { Buffer } from 'node:buffer';
import { LABEL_SET_ACTION, LABEL_TYPE, LSP_ENCODING, SWITCHING_TYPE } from '../gmpls/label-restrictions.js';
import { ASSOCIATION_TYPE } from '../objects/association.js';
import { BINDING_TYPE } from '../objects/binding.js';
import { CLOSE_REASON } from '../objects/close.js';
import { LSP_ERROR, OPERATIONAL } from '../objects/lsp.js';
import { METRIC_TYPE } from '../objects/metric.js';
import { BGP_ERROR, BGP_STATUS } from '../objects/native-ip.js';
import { OBJECTIVE_FUNCTION } from '../objects/objective-function.js';
import { PATH_SETUP_TYPE } from '../objects/shared-tlvs.js';
import { EXCLUDE } from '../subobjects/exclusion.js';

/** The tables that name a field's numbers, by the field alone or by its parent and the field. */
const NAMED_NUMBERS: Partial<Record<string, Record<string, number>>> = {
  action: LABEL_SET_ACTION,
  associationTypes: ASSOCIATION_TYPE,
  attribute: EXCLUDE,
  encoding: LSP_ENCODING,
  labelType: LABEL_TYPE,
  objectiveFunctions: OBJECTIVE_FUNCTION,
  operational: OPERATIONAL,
  pathSetupType: PATH_SETUP_TYPE,
  switchingType: SWITCHING_TYPE,
  'ASSOCIATION.type': ASSOCIATION_TYPE,
  'BPI.errorCode': BGP_ERROR,
  'BPI.status': BGP_STATUS,
  'CLOSE.reason': CLOSE_REASON,
  'LSP.errorCode': LSP_ERROR,
  'METRIC.type': METRIC_TYPE,
  'OF.code': OBJECTIVE_FUNCTION,
  'bindings.type': BINDING_TYPE,
  'pathSetup.types': PATH_SETUP_TYPE,
};

const ACRONYMS =
  /\b(as|cwdm|db|dwdm|gmpls|gpid|id|igp|ip|lsp|mtu|nai|pcc|pce|pcecc|plsp|rsvp|sid|sr|srlg|te|tlv|ettl)(s?)\b/g;
/** Fields whose text a peer chooses freely. Other strings are addresses, or words of ours. */
const FREE_TEXT = /name$|^speakerEntityId$/i;

export function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

/** The names are the codec's own, so there are only so many. */
const spelled = new Map<string, string>();

/** `pathSetupType` becomes "path setup type", and `plspId` "PLSP ID". */
export function words(name: string): string {
  let text = spelled.get(name);
  if (text === undefined) spelled.set(name, (text = spell(name)));
  return text;
}

function spell(name: string): string {
  const spaced = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return spaced
    .replace('ghz', 'GHz')
    .replace(ACRONYMS, (_, acronym: string, plural: string) => acronym.toUpperCase() + plural);
}

/** Each field as "name value", and each flag that is set as its name alone. */
export function formatFields(fields: object, parent: string): string[] {
  return Object.entries(fields).map(([field, value]: [string, unknown]) => {
    if (field === 'kind') return words(String(value));
    return value === true ? words(field) : `${words(field)} ${formatValue(value, parent, field)}`;
  });
}

function formatValue(value: unknown, parent: string, field: string): string {
  if (value instanceof Uint8Array) return value.length > 0 ? `0x${hex(value)}` : 'empty';
  if (Array.isArray(value)) return `[${value.map((item) => formatValue(item, parent, field)).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return `(${formatFields(value, field).join(', ')})`;
  if (typeof value === 'string') return FREE_TEXT.test(field) ? JSON.stringify(value) : value;
  const names = NAMED_NUMBERS[`${parent}.${field}`] ?? NAMED_NUMBERS[field] ?? {};
  const name = Object.keys(names).find((key) => names[key] === value);
  return name === undefined ? String(value) : `${words(name)} (${String(value)})`;
}
