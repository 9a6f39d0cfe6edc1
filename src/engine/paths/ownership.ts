import type { Network } from '../network/network.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { Refusal } from '../setbacks.js';
import type { HeadEndLsp } from './technology.js';

/** For an LSP under a name that we have stored. Not every router repeats who created it. */
export function mayBeOurs({ entityId }: Network, reported: ReportedLsp): boolean {
  return reported.created && (reported.report.lsp.speakerEntityId ?? entityId) === entityId;
}

/** The LSP as its head end reports it now. Somebody else's of the same name is not it. */
export function reportedLsp(network: Network, { node, name, ours }: HeadEndLsp): ReportedLsp | undefined {
  const reported = network.peers.ofNode(node)?.lsps.named(name);
  return reported && (!ours || mayBeOurs(network, reported)) ? reported : undefined;
}

export function nameTaken({ node, name }: HeadEndLsp): Refusal {
  return new Refusal(
    `${node} already has an LSP named ${JSON.stringify(name)} that this controller did not create`,
    node,
  );
}
