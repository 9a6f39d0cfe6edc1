import type { Binding } from '../../pcep/index.js';
import type { WantedBinding } from './technology.js';

/**
 * The TE-PATH-BINDING TLVs that take an LSP from the labels that it has to the one that is wanted (RFC 9604 §5).
 * `earlier` is what its earlier layouts asked for: a label that we never asked for is the router's, and stays.
 */
export function bindingChanges(
  wanted: WantedBinding | undefined,
  earlier: readonly WantedBinding[],
  reported: readonly number[] = [],
): Binding[] | undefined {
  const anyWillDo = wanted !== undefined && wanted.label === undefined;
  const outdated = (label: number): boolean =>
    label !== wanted?.label && earlier.some((old) => old.label === label || (old.label === undefined && !anyWillDo));
  const changes: Binding[] = reported.filter(outdated).map((label) => ({ label, remove: true }));
  const satisfied = anyWillDo ? reported.length > changes.length : reported.some((label) => label === wanted?.label);
  if (wanted && !satisfied) changes.push({ label: wanted.label });
  return changes.length > 0 ? changes : undefined;
}
