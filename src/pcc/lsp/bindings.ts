import { BINDING_TYPE, type Binding, ERROR, FIRST_UNRESERVED_LABEL, type Lsp } from '../../pcep/index.js';
import type { Entry } from '../data-plane.js';
import { type Item, bindingsGone } from '../item.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import type { ReportOptions } from '../session.js';
import { amend, identityOf } from './head-end.js';

type BindingRequest = Pick<Lsp, 'bindings' | 'pceAllocation'>;

/** The LSP with the binding labels that a request adds and removes (RFC 9604 §5, §8). One bad value refuses them all. */
export function bind(router: Router, item: Item, { bindings = [], pceAllocation }: BindingRequest): Item {
  if (bindings.length === 0) return item;
  let held = labelsOf(item);
  for (const { label } of bindings.filter(({ remove }) => remove)) {
    if (!held.some((binding) => binding.label === label)) {
      throw new Refusal(ERROR.cannotRemoveBinding, `the LSP has no binding label ${label ?? 'to remove'}`);
    }
    held = held.filter((binding) => binding.label !== label);
  }
  const wanted = bindings.filter(({ remove }) => !remove);
  for (const binding of wanted.filter(hasValue)) {
    const same = held.find(({ label }) => label === binding.label);
    if (same && typeOf(same) !== typeOf(binding)) {
      throw new Refusal(ERROR.inconsistentBindingTypes, `binding label ${same.label} comes in two types`);
    }
    if (same) continue;
    const { label } = binding;
    if (label === undefined) throw new Refusal(ERROR.cannotAllocateBindingValue, 'the router binds only MPLS labels');
    if (!labelsOf(item).some((former) => former.label === label)) checkLabel(router, label, pceAllocation);
    held.push({ ...binding, label });
  }
  // An LSP that has a label of the type already meets a request for any, so repeating an update allocates no more.
  for (const type of new Set(wanted.filter((binding) => !hasValue(binding)).map(typeOf))) {
    if (!held.some((binding) => typeOf(binding) === type)) held.push(allocate(router, type, held));
  }
  const tunnel = identityOf(item).name;
  const entries = held.map(({ label }): Entry => ({ kind: 'binding', inLabel: label, tunnel }));
  return {
    ...amend(item, { bindings: held, pceAllocation: held.some(({ label }) => router.labels.isControllers(label)) }),
    entries: [...item.entries.filter(({ kind }) => kind !== 'binding'), ...entries],
  };
}

/** A label that is merely left out of a report stays with the LSP, so each that has gone is named once, with R. */
export function withdrawals(before: Item, after: Item): ReportOptions['lsp'] {
  return withdrawing(labelsOf(before), after);
}

export function withdrawing(former: readonly Binding[] | undefined, after: Item): ReportOptions['lsp'] {
  const gone = bindingsGone(former, after);
  return { bindings: [...gone.map((binding) => ({ ...binding, remove: true })), ...(after.report.lsp.bindings ?? [])] };
}

export function unbind(item: Item): Item {
  const entries = item.entries.filter(({ kind }) => kind !== 'binding');
  return { ...amend(item, { bindings: undefined, pceAllocation: undefined }), entries };
}

type LabelBinding = Binding & { readonly label: number };

function labelsOf({ report }: Item): LabelBinding[] {
  return report.lsp.bindings?.filter((binding): binding is LabelBinding => binding.label !== undefined) ?? [];
}

function typeOf({ type = BINDING_TYPE.label }: Binding): number {
  return type;
}

function hasValue({ label, sid, data }: Binding): boolean {
  return (label ?? sid ?? data) !== undefined;
}

function checkLabel({ labels }: Router, label: number, byPce = false): void {
  if (label < FIRST_UNRESERVED_LABEL || (byPce && !labels.isControllers(label))) {
    throw new Refusal(ERROR.invalidSid, `binding label ${label} is reserved, or is not the controller's to allocate`);
  }
  if (!labels.isFree(label) || !(byPce || labels.isLocal(label))) {
    throw new Refusal(ERROR.cannotAllocateBindingValue, `label ${label} is in use, or is not the router's to allocate`);
  }
}

function allocate({ labels }: Router, type: number, held: readonly Binding[]): LabelBinding {
  const isMpls = type === BINDING_TYPE.label || type === BINDING_TYPE.labelStackEntry;
  const label = isMpls ? labels.allocate((free) => !held.some((binding) => binding.label === free)) : undefined;
  if (label === undefined) throw new Refusal(ERROR.cannotAllocateNewBinding, `no binding of type ${type} is free`);
  return { type, label };
}
