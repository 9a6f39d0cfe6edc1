import { status } from '@grpc/grpc-js';
import { quoted } from '../../yang/error.js';
import { invalidArgument, RpcError } from '../grpc/status.js';
import type { MasterArbitration } from './messages.js';

/** A role is never forgotten, or a deposed master could write again. So there must be limits. */
const MAX_ROLES = 1000;
const MAX_ROLE_LENGTH = 200;
const HALF_ID_BITS = 64n;

/** Master arbitration: the highest election ID that each role has shown. */
export class Arbiter {
  private readonly masters = new Map<string, bigint>();

  /** Throws unless the client is its role's master, or becomes so by this claim. */
  admit({ role: { id: role = '' } = {}, election_id: election }: MasterArbitration): void {
    if (!election) throw invalidArgument('master arbitration needs an election_id');
    if (role.length > MAX_ROLE_LENGTH)
      throw invalidArgument(`the role is over the limit of ${MAX_ROLE_LENGTH} characters`);
    const id = (BigInt(election.high ?? 0) << HALF_ID_BITS) + BigInt(election.low ?? 0);
    const master = this.masters.get(role);
    if (master === undefined && this.masters.size >= MAX_ROLES) {
      throw new RpcError(status.RESOURCE_EXHAUSTED, `master arbitration is at its limit of ${MAX_ROLES} roles`);
    }
    if (master !== undefined && id < master) {
      const whose = role === '' ? 'the default role' : `the role ${quoted(role)}`;
      throw new RpcError(status.PERMISSION_DENIED, `election ID ${id} is stale: the master of ${whose} has ${master}`);
    }
    this.masters.set(role, id);
  }
}
