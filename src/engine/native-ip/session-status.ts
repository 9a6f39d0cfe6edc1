import { BGP_ERROR, BGP_STATUS } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import type { Health } from '../paths/technology.js';
import type { Session } from './model.js';

const STATUS_NAMES = {
  [BGP_STATUS.established]: 'established',
  [BGP_STATUS.inProgress]: 'in-progress',
  [BGP_STATUS.down]: 'down',
} as const;

const ERROR_NAMES = { [BGP_ERROR.asMismatch]: 'as-mismatch', [BGP_ERROR.peerUnreachable]: 'peer-unreachable' } as const;

/** The words of RFC 9757 §7.2. */
const ERROR_WORDS = {
  unspecific: '',
  'as-mismatch': ': ASes do not match',
  'peer-unreachable': ": Peer IP can't be reached",
};

export interface SessionStatus {
  /** Undefined until the router has said. */
  readonly status?: (typeof STATUS_NAMES)[keyof typeof STATUS_NAMES];
  readonly error?: keyof typeof ERROR_WORDS;
}

/** As the router last reported it in the session's BPI. */
export function sessionStatus({ peers }: Network, { node, id }: Session): SessionStatus {
  const cci = peers.ofNode(node)?.instructions.byId.get(id)?.cci;
  if (cci?.kind !== 'native-ip' || cci.instruction.kind !== 'bpi') return {};
  const status: SessionStatus['status'] = STATUS_NAMES[cci.instruction.status as keyof typeof STATUS_NAMES];
  const error = ERROR_NAMES[cci.instruction.errorCode as keyof typeof ERROR_NAMES] as SessionStatus['error'];
  return status === 'down' ? { status, error: error ?? 'unspecific' } : { status };
}

/** A path is up only while every one of its sessions is established. */
export function sessionsHealth(network: Network, sessions: readonly Session[]): Health | undefined {
  const reports = sessions.map((session) => ({ ...session, ...sessionStatus(network, session) }));
  const worst = reports.find(({ error }) => error) ?? reports.find(({ status }) => status !== 'established');
  if (!worst) return undefined;
  const { node, peer, error } = worst;
  if (error)
    return { status: 'down', reason: `${node} reports its BGP session with ${peer} down${ERROR_WORDS[error]}` };
  return { status: 'pending', reason: `waiting for ${node} to establish its BGP session with ${peer}` };
}
