// Generated from yang/pcegate-trace.yang by `npm run generate`. Do not edit.

/**
 * Has each message to and from an address sent as a notification, for a time. Call it again to go on. The address
 * needs no session yet, so the Open exchange can be traced.
 */
export type TraceSessionInput = {
  /** Where the router's session comes from. */
  readonly address: string;
  /** How long from now. It never shortens a trace that is running. In seconds. */
  readonly duration: number;
};

export type TraceSessionOutput = Record<string, never>;

export type Operations = {
  readonly 'pcegate-trace:trace-session': { readonly input: TraceSessionInput; readonly output: TraceSessionOutput };
};

/** A message of a traced session. */
export type PcepMessageNotification = {
  /** Where the session comes from. */
  readonly address?: string;
  /** Who sent the message. */
  readonly direction?: 'sent' | 'received';
  /** The whole message as it was on the wire, inside any TLS. */
  readonly bytes?: string;
};

export type Notifications = {
  readonly 'pcegate-trace:pcep-message': PcepMessageNotification;
};
