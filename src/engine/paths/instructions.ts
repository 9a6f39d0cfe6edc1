import { ERROR, PATH_SETUP_TYPE, sameError, type Cci, type Lsp } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import type { HeldInstruction } from '../peers/instruction-table.js';
import type { Peer } from '../peers/peer.js';
import { Refusal, Unfit } from '../setbacks.js';
import type { Instruction } from './technology.js';

const NATIVE_IP_WORDS = { bpi: 'the BGP session with', epr: 'the route to', ppa: 'the prefixes for' };

/** What a router has of an instruction: all of it under our control, all of it as an orphan, or less. */
export function presence(peer: Peer, { ccis }: Instruction): 'controlled' | 'orphan' | 'missing' {
  let found: 'controlled' | 'orphan' = 'controlled';
  for (const { id } of ccis) {
    const state = peer.instructions.byId.get(id)?.state ?? 'doubtful';
    if (state === 'doubtful') return 'missing';
    if (state === 'orphan') found = state;
  }
  return found;
}

/** Whatever the router has, or may have, of an instruction. */
export function traces(peer: Peer | undefined, { ccis }: Instruction): HeldInstruction[] {
  return ccis.map(({ id }) => peer?.instructions.byId.get(id)).filter((held) => held !== undefined);
}

/** Throws `Unfit` if the router holds something else under the instruction's CC-IDs. */
export function verify(peer: Peer, { ccis }: Instruction, plspId: number | undefined): void {
  for (const cci of ccis) {
    const held = peer.instructions.byId.get(cci.id);
    if (!held || held.state === 'doubtful') continue;
    if (plspId !== undefined && held.lsp.plspId !== plspId) {
      throw new Unfit(`${peer.name} holds ${inWords([cci])} for an LSP that the head end no longer has`, peer.name);
    }
    if (cci.kind !== 'label' || held.cci.kind !== 'label') continue;
    // The router withdraws or changes a label by reporting none, or another (RFC 9050 §5.5.8).
    if (held.cci.label === 0) throw new Unfit(`${peer.name} gave no label, or has withdrawn it`, peer.name);
    if (cci.label !== 0 && held.cci.label !== cci.label) {
      throw new Unfit(`${peer.name} holds label ${held.cci.label} in place of ${cci.label}`, peer.name);
    }
  }
}

/** Installs an instruction. For an orphan, the same request takes control of it (RFC 9050 §5.5.5). */
export async function download(network: Network, peer: Peer, { ccis }: Instruction, lsp: Lsp): Promise<void> {
  const limit = network.settings.speaker.limits.instructionsPerRouter;
  const { byId } = peer.instructions;
  if (byId.size + ccis.filter(({ id }) => !byId.has(id)).length > limit) {
    throw new Refusal(`${peer.name} is at limits/instructions-per-router, which is ${limit}`, peer.name);
  }
  await request(peer, lsp, ccis, false);
}

/** Removes an instruction (RFC 9050 §5.5.3.2). One that the router does not know is gone already. */
export async function cleanUp(peer: Peer, lsp: Lsp, ccis: readonly Cci[]): Promise<void> {
  try {
    await request(peer, lsp, ccis, true);
  } catch (error) {
    const code = error instanceof Refusal ? error.code : undefined;
    if (!code || !(sameError(code, ERROR.unknownLabel) || sameError(code, ERROR.unknownNativeIpInfo))) throw error;
  }
  peer.instructions.remove(ccis, true);
}

async function request(peer: Peer, lsp: Lsp, ccis: readonly Cci[], remove: boolean): Promise<void> {
  const { plspId, identifiers, name, speakerEntityId } = lsp;
  const subject = { plspId, identifiers, name, speakerEntityId };
  const pathSetupType = ccis[0]?.kind === 'label' ? PATH_SETUP_TYPE.pcecc : PATH_SETUP_TYPE.nativeIp;
  // A router that has come back without the capability must not see a CCI: some ignore everything after one.
  if (!(pathSetupType === PATH_SETUP_TYPE.pcecc ? peer.capabilities.pcecc : peer.capabilities.nativeIp)) {
    throw new Unfit(`${peer.name} has not agreed to take ${inWords(ccis)}`, peer.name);
  }
  const takeBack = peer.instructions.doubt(subject, ccis, peer.generation);
  try {
    await peer.requests.ask(
      () => (remove ? 'the removal of ' : '') + inWords(ccis),
      (id) => ({ kind: 'initiate', requests: [{ srp: { id, remove, pathSetupType }, lsp: subject, ccis }] }),
    );
  } catch (error) {
    if (error instanceof Refusal) takeBack();
    throw error;
  }
}

function inWords(ccis: readonly Cci[]): string {
  const [cci] = ccis;
  if (!cci) return 'an instruction';
  if (cci.kind !== 'label') return `${NATIVE_IP_WORDS[cci.instruction.kind]} ${cci.instruction.peer}`;
  return cci.label === 0 ? 'a label of its own choice' : `label ${cci.label}`;
}
