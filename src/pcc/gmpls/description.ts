import type { Granularity, LabelRequest, LabelSet, LspEntry } from '../../pcep/index.js';
import type { Description, Item } from '../item.js';
import { amend, identityOf } from '../lsp/head-end.js';

/** What makes a configured LSP a GMPLS one. Its traffic parameters go in `attributes.generalizedBandwidth`. */
export interface GmplsConfiguration {
  readonly labelRequest: LabelRequest;
  readonly bidirectional?: boolean;
  /** `label` by default. */
  readonly granularity?: Granularity;
  /** The labels that the head end can use. */
  readonly labelSets?: readonly LabelSet[];
}

export function isGmpls({ lsp }: Pick<Description, 'lsp'>): boolean {
  return lsp.extendedFlags?.gmpls === true;
}

/** Every report of a GMPLS LSP has its flags and its endpoints (RFC 9504 §6.1), so they are kept as last given. */
export function describedBy(item: Item, request: LspEntry): Item {
  const { lsp, endpoints = item.report.endpoints } = request;
  return isGmpls(request) ? amend(item, { extendedFlags: lsp.extendedFlags }, { endpoints }) : item;
}

export function configuredAs(item: Item, gmpls: GmplsConfiguration | undefined): Item {
  if (!gmpls) return item;
  const { labelRequest, labelSets, bidirectional, granularity = 'label' } = gmpls;
  const { sender: source, endpoint: destination } = identityOf(item);
  const endpoints = { source, destination, generalized: { source: { restrictions: [{ labelRequest, labelSets }] } } };
  return amend(item, { extendedFlags: { gmpls: true, bidirectional, granularity } }, { endpoints });
}
