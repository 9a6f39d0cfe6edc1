import { status } from '@grpc/grpc-js';
import { invalidArgument, RpcError } from '../grpc/status.js';
import type { Extensible, Extension } from './messages.js';

const IMPLEMENTED = ['master_arbitration', 'commit', 'depth'] as const;

type Name = (typeof IMPLEMENTED)[number];

/** The extensions of a request. To ignore one would be to do something other than what the client asked for. */
export function extensionsOf<Allowed extends Name>(
  { extension }: Extensible,
  ...allowed: Allowed[]
): Pick<Extension, Allowed> {
  const found: Extension = {};
  for (const item of extension) {
    const name = IMPLEMENTED.find((implemented) => implemented === item.ext);
    if (!name) {
      const message = `the extension ${item.ext ?? 'that was sent'} is unsupported; we have ${IMPLEMENTED.join(', ')}`;
      throw new RpcError(status.UNIMPLEMENTED, message);
    }
    if (!allowed.some((ours) => ours === name)) throw invalidArgument(`the extension ${name} is not for this RPC`);
    if (name in found) throw invalidArgument(`the extension ${name} is given twice`);
    Object.assign(found, item);
  }
  return found;
}

/** The depth extension's limit, if it sets one. */
export function depthOf(request: Extensible): number | undefined {
  return extensionsOf(request, 'depth').depth?.level || undefined;
}
