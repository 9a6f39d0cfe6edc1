import { describeError } from '../error-codes.js';
import { decodeLabel } from '../gmpls/labels.js';
import type { Cursor } from '../messages/cursor.js';
import { BANDWIDTH, EXISTING_BANDWIDTH } from '../objects/bandwidth.js';
import { LSP } from '../objects/lsp.js';
import { NOTIFICATION, NOTIFICATION_OBJECT, PCEP_ERROR } from '../objects/notice.js';
import type { AnyFormat } from '../objects/registry.js';
import { ERO, IRO, RRO, XRO } from '../objects/routes.js';
import { bindingLabelOf, colorOf, VENDOR_INFORMATION } from '../objects/vendor.js';
import type { Exclusion } from '../subobjects/exclusion.js';
import type { Hop } from '../subobjects/hop.js';
import type { PcepObject } from '../wire/object.js';
import { formatFields, words } from './values.js';

/** An object as text: its fields, and each of its subobjects. */
interface ObjectText {
  readonly fields: readonly string[];
  readonly subobjects?: readonly string[];
}

const BIT_RATE = new Intl.NumberFormat('en', { notation: 'engineering', maximumSignificantDigits: 6 });
const PREFIXES: Partial<Record<string, string>> = { 0: '', 3: 'k', 6: 'M', 9: 'G', 12: 'T' };

/** Reads the cursor's object. Most are just their fields; the cases are those that have more to say. */
export function formatObject(cursor: Cursor): ObjectText {
  const { format } = cursor;
  switch (format) {
    case undefined:
      return { fields: fieldsOf(cursor.opaque()) };
    case ERO:
    case RRO:
    case IRO: {
      const { hops, ...rest } = cursor.read(format as typeof ERO);
      return {
        fields: [countOf(hops), ...fieldsOf(rest)],
        subobjects: hops.map(formatSubobject),
      };
    }
    case XRO: {
      const { exclusions, ...rest } = cursor.read(XRO);
      return { fields: [countOf(exclusions), ...fieldsOf(rest)], subobjects: exclusions.map(formatSubobject) };
    }
    case BANDWIDTH:
    case EXISTING_BANDWIDTH: {
      const { bytesPerSecond, ...rest } = cursor.read(BANDWIDTH);
      return { fields: [`${bitRate(bytesPerSecond)} (${bytesPerSecond} bytes/s)`, ...fieldsOf(rest)] };
    }
    case PCEP_ERROR: {
      const { type, value, ...rest } = cursor.read(PCEP_ERROR);
      return { fields: [describeError({ type, value }), ...fieldsOf(rest)] };
    }
    case NOTIFICATION_OBJECT: {
      const object = cursor.read(NOTIFICATION_OBJECT);
      const known = Object.entries(NOTIFICATION).filter(
        ([, { type, value }]) => type === object.type && value === object.value,
      );
      return { fields: [...known.map(([name]) => words(name)), ...fieldsOf(object)] };
    }
    case LSP: {
      const lsp = cursor.read(LSP);
      const ciscoBindingLabel = bindingLabelOf({ ...lsp, bindings: undefined });
      return {
        fields: fieldsOf(ciscoBindingLabel === undefined ? lsp : Object.assign(lsp, { ciscoBindingLabel }), LSP),
      };
    }
    case VENDOR_INFORMATION: {
      const vendor = cursor.read(VENDOR_INFORMATION);
      const color = colorOf({ vendorInformation: [vendor] });
      return { fields: fieldsOf(color === undefined ? vendor : Object.assign(vendor, { color })) };
    }
    default:
      return { fields: fieldsOf(cursor.read(format), format) };
  }
}

/** The kind is left out, because the object's name says it. */
function fieldsOf(object: PcepObject, format?: AnyFormat): string[] {
  const { mandatory, ignored } = object;
  const own = Object.entries(object).filter(([field]) => !['kind', 'mandatory', 'ignored'].includes(field));
  return [
    ...formatFields(Object.fromEntries(own), format?.name ?? ''),
    ...(mandatory ? ['P flag'] : []),
    ...(ignored ? ['I flag'] : []),
  ];
}

function countOf({ length }: readonly unknown[]): string {
  return `${length} ${length === 1 ? 'subobject' : 'subobjects'}`;
}

function formatSubobject(subobject: Hop | Exclusion): string {
  const { kind, ...fields } = subobject;
  const text = formatFields(fields, kind).join(', ');
  if (subobject.kind !== 'label') return kind in fields ? text : `${words(kind)}: ${text}`;
  // Only a lambda label says, by its grid, how it is to be read.
  const lambda =
    decodeLabel('dwdm', subobject.label) ??
    decodeLabel('cwdm', subobject.label) ??
    decodeLabel('flexi-grid', subobject.label);
  return lambda ? `${text} (${formatFields(lambda, kind).join(', ')})` : text;
}

function bitRate(bytesPerSecond: number): string {
  const engineering = BIT_RATE.format(bytesPerSecond * 8);
  const [digits, exponent = ''] = engineering.split('E');
  const prefix = PREFIXES[exponent];
  return prefix === undefined ? `${engineering} b/s` : `${digits} ${prefix}b/s`;
}
