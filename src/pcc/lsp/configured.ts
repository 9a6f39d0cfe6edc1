import type { IpAddress } from '../../net/address.js';
import {
  type Association,
  type Attributes,
  BINDING_TYPE,
  type Hop,
  LSP_ERROR,
  PATH_SETUP_TYPE,
  type Route,
} from '../../pcep/index.js';
import { reasonOf } from '../forwarding.js';
import { configuredAs, type GmplsConfiguration, isGmpls } from '../gmpls/description.js';
import { joinProtection } from '../gmpls/protection.js';
import type { Item } from '../item.js';
import type { Router } from '../router.js';
import { technologyOf } from '../technologies.js';
import { bind, unbind, withdrawals } from './bindings.js';
import { EMPTY_ROUTE, amend, bringUp, commitLsp, identityOf, lspNamed, newLsp, takeDown } from './head-end.js';

const SETUP_TYPES = { pcecc: PATH_SETUP_TYPE.pcecc, 'rsvp-te': PATH_SETUP_TYPE.rsvpTe, 'sr-mpls': PATH_SETUP_TYPE.sr };
const BITS_PER_BYTE = 8;

/** An LSP as an operator configures it on its head end. */
export interface LspConfiguration {
  readonly name: string;
  /** The router ID of the egress. */
  readonly destination: IpAddress;
  readonly setupType: keyof typeof SETUP_TYPES;
  /** False by default. A PCECC LSP is always delegated (RFC 9050 §5.5.2). */
  readonly delegate?: boolean;
  /** Without it, the router asks a PCE for a path. A PCECC LSP has none. */
  readonly route?: readonly Hop[];
  /** In bits per second. */
  readonly bandwidth?: number;
  /** Further constraints: metrics and their bounds, LSPA, IRO and XRO. */
  readonly attributes?: Attributes;
  /** A binding label, or who chooses one: the router (`any`) or the PCE. */
  readonly binding?: number | 'any' | 'pce';
  /** The groups that it is in, such as that of a working and a protecting LSP. */
  readonly associations?: readonly Association[];
  /** Makes an RSVP-TE LSP a GMPLS one. */
  readonly gmpls?: GmplsConfiguration;
}

/** Adds an LSP, or changes the one of that name. One that is up goes on forwarding until it has a new path. */
export async function configureLsp(router: Router, configuration: LspConfiguration): Promise<Item> {
  const { name, destination, setupType, route = [], bandwidth, binding, associations, gmpls } = configuration;
  const held = lspNamed(router, name);
  const item = held ?? newLsp(router, name, destination, SETUP_TYPES[setupType]);
  if (held && !held.configured) throw new Error(`the LSP "${name}" was created by a PCE`);
  if (identityOf(item).endpoint !== destination || item.report.srp.pathSetupType !== SETUP_TYPES[setupType]) {
    throw new Error(`remove the LSP "${name}" before changing its destination or setup type`);
  }
  if (gmpls && setupType !== 'rsvp-te') throw new Error('a GMPLS LSP is signalled with rsvp-te');
  if (held && isGmpls(held.report) !== (gmpls !== undefined))
    throw new Error(`remove the LSP "${name}" before changing whether it uses GMPLS`);
  const { centrallyControlled = false } = technologyOf(item.report);
  if (centrallyControlled && route.length > 0) throw new Error('the controller chooses the route of a PCECC LSP');
  const attributes = {
    ...configuration.attributes,
    ...(bandwidth !== undefined && { bandwidth: { bytesPerSecond: bandwidth / BITS_PER_BYTE } }),
  };
  const described = withBinding(
    router,
    joinProtection(router, configuredAs(amend(item, {}, { attributes, associations }), gmpls)),
    binding,
  );
  const configured = {
    report: { ...described.report, ero: { hops: route }, rro: undefined },
    delegate: centrallyControlled || configuration.delegate === true,
  };
  const isPces = configured.delegate && item.controller !== undefined;
  const routed = route.length > 0 && !isPces ? bringUp(router, described, { hops: route }) : described;
  if (!routed) throw new Error(`the route does not suit ${setupType}`);
  const kept = { ...routed, configured, controller: configured.delegate ? item.controller : undefined };
  const next = needsPath(kept) ? kept : offered(router, kept);
  await commitLsp(router, next, { lsp: withdrawals(item, next) });
  return next;
}

export function configuredLsp(router: Router, name: string): Item {
  const item = lspNamed(router, name);
  if (!item?.configured) throw new Error(`no LSP "${name}" is configured on the router`);
  return item;
}

/** Such an LSP asks for a path before it is delegated (RFC 8231 §5.8.2). */
export function needsPath({ configured, controller, report }: Item): boolean {
  return !!configured && !controller && !report.ero?.hops.length && !technologyOf(report).centrallyControlled;
}

/** Delegated to the connected PCE, if the operator wants that and no other holds it. */
export function offered({ session }: Router, item: Item): Item {
  const isFree = item.configured?.delegate && item.controller === undefined;
  return isFree && session?.agreed[isGmpls(item.report) ? 'gmplsUpdate' : 'update'] && session.understands(item)
    ? { ...item, controller: session.controller }
    : item;
}

/** Sets an LSP up along a route, or reports it down if that fails or there is none. */
export async function tryRoute(router: Router, item: Item, ero: Route): Promise<void> {
  const lsp = withdrawals(router.database.get(item.key) ?? item, item);
  let errorCode: number = LSP_ERROR.unknownReason;
  try {
    const up = ero.hops.length > 0 && bringUp(router, item, ero);
    if (up) return await commitLsp(router, up, { lsp });
  } catch (error) {
    errorCode = technologyOf(item.report).failure.lspError;
    router.log.warn({ lsp: item.report.lsp.name, reason: reasonOf(error) }, 'LSP setup failed');
  }
  await router.commit(takeDown(amend(item, {}, { ero: EMPTY_ROUTE }), errorCode), { lsp });
}

/** Drops what a PCE set, and goes back to what the operator configured (RFC 8231 §5.7.2.2). */
export async function revert(router: Router, item: Item): Promise<void> {
  const { lsp, ero = EMPTY_ROUTE, attributes } = item.configured?.report ?? item.report;
  const plain = amend(
    item,
    { administrative: true },
    { attributes, associations: item.configured?.report.associations },
  );
  const unbound =
    item.report.lsp.pceAllocation && withBinding(router, unbind(plain), lsp.pceAllocation ? 'pce' : undefined);
  await tryRoute(router, { ...(unbound || plain), controller: undefined }, ero);
}

function withBinding(router: Router, item: Item, binding: LspConfiguration['binding']): Item {
  const { bindings = [], pceAllocation } = item.report.lsp;
  if (binding === undefined) return unbind(item);
  if (binding === 'any') return bind(router, pceAllocation ? unbind(item) : item, { bindings: [{}] });
  if (binding === 'pce') {
    return pceAllocation
      ? item
      : amend(unbind(item), { pceAllocation: true, bindings: [{ type: BINDING_TYPE.label }] });
  }
  const others = bindings.filter(({ label }) => label !== undefined && label !== binding);
  return bind(router, item, { bindings: [...others.map((other) => ({ ...other, remove: true })), { label: binding }] });
}
