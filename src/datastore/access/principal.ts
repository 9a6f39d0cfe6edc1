export const ROLES = ['read-only', 'read-write'] as const;

export type Role = (typeof ROLES)[number];

/** Who asks. Every operation of the datastore takes one. */
export interface Principal {
  readonly name: string;
  readonly role: Role;
  /** For the audit log: `restconf`, `gnmi`, `grpc`. */
  readonly protocol: string;
  /** The client's IP address. */
  readonly address?: string;
}

/** The controller itself, as when it loads a file or rolls a commit back. */
export const SYSTEM: Principal = { name: 'pcegate', role: 'read-write', protocol: 'internal' };
