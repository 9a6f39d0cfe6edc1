// Generated from yang/pcegate-speaker.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';

export type TlsPolicy = 'off' | 'optional' | 'required';

/** What the controller offers. */
export type SpeakerCapabilities = {
  /** Label download (RFC 9050). */
  readonly pcecc: boolean;
  /** Native IP instructions (RFC 9757). */
  readonly 'native-ip': boolean;
  /** Stateful GMPLS LSPs (RFC 9504). */
  readonly gmpls: boolean;
  /** SR-MPLS LSPs (RFC 8664). */
  readonly 'segment-routing': boolean;
  /** Updates of delegated LSPs (RFC 8231). */
  readonly update: boolean;
  /** LSPs that the controller creates (RFC 8281). */
  readonly instantiation: boolean;
  /** Synchronisation is skipped when nothing has changed (RFC 8232). */
  readonly 'db-version': boolean;
  /** Only what has changed is synchronised (RFC 8232). */
  readonly 'incremental-sync': boolean;
  /** The controller may ask for the router's state again (RFC 8232). */
  readonly 'triggered-resync': boolean;
  /** The router waits for the controller's word before it synchronises (RFC 8232). */
  readonly 'triggered-initial-sync': boolean;
};

/** What routers may take up. */
export type SpeakerLimits = {
  /** PCEP sessions. A further one is refused. */
  readonly sessions: number;
  /** LSPs that one router reports. A further one ends its session. */
  readonly 'lsps-per-router': number;
  /** CC-IDs on one router. The controller sends no more, and a further report ends the session. */
  readonly 'instructions-per-router': number;
  /** The size of the reports that are kept for one router. A further one ends its session. In bytes. */
  readonly 'report-bytes-per-router': number;
  /** Requests that one router has yet to answer. Further ones wait. */
  readonly 'requests-in-flight': number;
  /** Path requests of one router that wait for a reply. Further ones get an overload notification. */
  readonly 'path-requests-per-router': number;
  /** Unknown messages, or unknown requests, in a minute that end a session. */
  readonly 'unknown-messages': number;
};

export type Encoding = 'standard' | 'cisco';

export type CapabilitiesFields = {
  /** Label download (RFC 9050). */
  readonly pcecc?: boolean;
  /** Native IP instructions (RFC 9757). */
  readonly 'native-ip'?: boolean;
  /** Stateful GMPLS LSPs (RFC 9504). */
  readonly gmpls?: boolean;
  /** SR-MPLS LSPs (RFC 8664). */
  readonly 'segment-routing'?: boolean;
  /** Updates of delegated LSPs (RFC 8231). */
  readonly update?: boolean;
  /** LSPs that the controller creates (RFC 8281). */
  readonly instantiation?: boolean;
  /** Synchronisation is skipped when nothing has changed (RFC 8232). */
  readonly 'db-version'?: boolean;
  /** Only what has changed is synchronised (RFC 8232). */
  readonly 'incremental-sync'?: boolean;
  /** The controller may ask for the router's state again (RFC 8232). */
  readonly 'triggered-resync'?: boolean;
  /** The router waits for the controller's word before it synchronises (RFC 8232). */
  readonly 'triggered-initial-sync'?: boolean;
};

/** As the speaker's. */
export type SpeakerPeerCapabilities = CapabilitiesFields;

/** Overrides the speaker's settings for one peer. It does not admit the peer. */
export type SpeakerPeer = {
  /** Where the peer's session comes from. */
  readonly address: string;
  /** As the speaker's. In seconds. */
  readonly keepalive?: number;
  /** As the speaker's. In seconds. */
  readonly 'dead-timer'?: number;
  /** As the speaker's. */
  readonly tls?: TlsPolicy;
  /** The name that the peer's certificate must hold. When absent, its node's name or its address. */
  readonly 'tls-identity'?: string;
  /** SHA-256 fingerprints of the certificates that the peer may use. They replace the authority and the name. */
  readonly 'tls-fingerprint'?: readonly string[];
  /** The form of an LSP's colour (RFC 9863). When absent, it follows from the peer's capabilities. */
  readonly 'color-encoding'?: Encoding;
  /** The form of a binding SID (RFC 9604). When absent, it follows from the peer's capabilities. */
  readonly 'binding-encoding'?: Encoding;
  /** As the speaker's. */
  readonly capabilities: SpeakerPeerCapabilities;
};

/** The PCEP speaker. Timers, capabilities and TLS apply to a session when it next opens. */
export type Speaker = {
  /** The longest that the controller stays silent. Zero sends no keepalives. In seconds. */
  readonly keepalive: number;
  /** The silence after which a router may give the controller up. Zero means never. In seconds. */
  readonly 'dead-timer': number;
  /** How long a router may take to answer a request. In seconds. */
  readonly 'request-timeout': number;
  /** How long paths wait for a transit router that is not connected, before they go around it. In seconds. */
  readonly 'router-hold-time': number;
  /** Whether sessions use PCEPS. The certificates are process settings. */
  readonly tls: TlsPolicy;
  /** What the controller offers. */
  readonly capabilities: SpeakerCapabilities;
  /** What routers may take up. */
  readonly limits: SpeakerLimits;
  /** Peers that are admitted besides the topology's nodes. */
  readonly accept?: readonly string[];
  /** Overrides the speaker's settings for one peer. It does not admit the peer. */
  readonly peer?: List<SpeakerPeer>;
};

export type ConfigRoot = {
  /** The PCEP speaker. Timers, capabilities and TLS apply to a session when it next opens. */
  readonly 'pcegate-speaker:speaker': Speaker;
};

export type SessionState = 'up' | 'down';

/** The timers of the Open messages. */
export type SpeakerSessionTimers = {
  /** The controller's keepalive. In seconds. */
  readonly keepalive?: number;
  /** The dead timer that the controller asked for. In seconds. */
  readonly 'dead-timer'?: number;
  /** The router's keepalive. In seconds. */
  readonly 'peer-keepalive'?: number;
  /** The dead timer that the router asked for. In seconds. */
  readonly 'peer-dead-timer'?: number;
};

/** Messages of one type. */
export type SpeakerSessionCountersMessage = {
  /** The type, such as keepalive or report. */
  readonly type: string;
  /** To the router. */
  readonly sent?: string;
  /** From the router. */
  readonly received?: string;
};

/** Counts since the session opened. Sample them: they are not streamed as they change. */
export type SpeakerSessionCounters = {
  /** Messages of one type. */
  readonly message?: List<SpeakerSessionCountersMessage>;
};

export type RenderedPcepError = {
  /** Who raised it. */
  readonly direction?: 'sent' | 'received';
  /** Its Error-Type. */
  readonly 'error-type'?: number;
  /** Its Error-value. */
  readonly 'error-value'?: number;
  /** The RFC's words for it. */
  readonly message?: string;
};

/** The latest PCEP error in either direction. */
export type SpeakerSessionLastError = RenderedPcepError & {
  /** When it was raised. */
  readonly time?: string;
};

export type RenderedCapabilities = {
  /** Label download (RFC 9050). */
  readonly pcecc?: boolean;
  /** Native IP instructions (RFC 9757). */
  readonly 'native-ip'?: boolean;
  /** Stateful GMPLS LSPs (RFC 9504). */
  readonly gmpls?: boolean;
  /** SR-MPLS LSPs (RFC 8664). */
  readonly 'segment-routing'?: boolean;
  /** Updates of delegated LSPs (RFC 8231). */
  readonly update?: boolean;
  /** LSPs that the controller creates (RFC 8281). */
  readonly instantiation?: boolean;
  /** Synchronisation is skipped when nothing has changed (RFC 8232). */
  readonly 'db-version'?: boolean;
  /** Only what has changed is synchronised (RFC 8232). */
  readonly 'incremental-sync'?: boolean;
  /** The controller may ask for the router's state again (RFC 8232). */
  readonly 'triggered-resync'?: boolean;
  /** The router waits for the controller's word before it synchronises (RFC 8232). */
  readonly 'triggered-initial-sync'?: boolean;
};

export type RenderedAdvertised = RenderedCapabilities & {
  /** State reports (RFC 8231). */
  readonly stateful?: boolean;
  /** The most segments that the router can push. Absent when there is no limit. */
  readonly 'max-sid-depth'?: number;
};

/** The controller's. */
export type SpeakerSessionCapabilitiesLocal = RenderedAdvertised;

/** The router's. */
export type SpeakerSessionCapabilitiesPeer = RenderedAdvertised;

/** What both agreed. */
export type SpeakerSessionCapabilitiesNegotiated = RenderedAdvertised;

/** What the Open messages said. */
export type SpeakerSessionCapabilities = {
  /** The controller's. */
  readonly local?: SpeakerSessionCapabilitiesLocal;
  /** The router's. */
  readonly peer?: SpeakerSessionCapabilitiesPeer;
  /** What both agreed. */
  readonly negotiated?: SpeakerSessionCapabilitiesNegotiated;
};

export type RenderedReportedPath = {
  /** Its operational status. */
  readonly operational?: 'down' | 'up' | 'active' | 'going-down' | 'going-up';
  /** The subobjects of its ERO, as text. */
  readonly route?: readonly string[];
  /** The subobjects of its RRO, as text. */
  readonly 'actual-route'?: readonly string[];
  /** The bandwidth that it asks for. In bits/second. */
  readonly bandwidth?: string;
  /** The bandwidth that it was signalled with. In bits/second. */
  readonly 'actual-bandwidth'?: string;
};

/** Another path of the LSP, during the router's own make-before-break. */
export type SpeakerSessionLspOtherPath = RenderedReportedPath & {
  /** Its LSP ID. */
  readonly 'lsp-id': number;
};

/** An LSP that the router reports, whoever created it. */
export type SpeakerSessionLsp = RenderedReportedPath & {
  /** The router's number for it. */
  readonly 'plsp-id': number;
  /** Its symbolic path name. A byte that is not printable text is shown as an escape. */
  readonly name?: string;
  /** Whether the controller may update it. */
  readonly delegated?: boolean;
  /** Whether the router says that a controller created it. */
  readonly 'pce-initiated'?: boolean;
  /** The SPEAKER-ENTITY-ID of that controller. */
  readonly creator?: string;
  /** Whether it is meant to be up. */
  readonly administrative?: boolean;
  /** rsvp-te, sr-mpls, pcecc, native-ip, or the number of another path setup type. */
  readonly 'setup-type'?: string;
  /** Its tunnel sender. */
  readonly source?: string;
  /** Its tunnel endpoint. */
  readonly destination?: string;
  /** Its tunnel ID. */
  readonly 'tunnel-id'?: number;
  /** The LSP ID of the path that was reported last. */
  readonly 'lsp-id'?: number;
  /** Why it is down, in the RFC's words. */
  readonly error?: string;
  /** Its binding labels. */
  readonly 'binding-label'?: readonly number[];
  /** Its other objects and TLVs as text. Unknown ones are in hexadecimal. */
  readonly attribute?: readonly string[];
  /** Another path of the LSP, during the router's own make-before-break. */
  readonly 'other-path'?: List<SpeakerSessionLspOtherPath>;
};

/** A central controller instruction that the router holds. */
export type SpeakerSessionInstruction = {
  /** Its number. */
  readonly 'cc-id': number;
  /** True when it is not provably this controller's. It stays until remove-foreign is called. */
  readonly foreign?: boolean;
  /** The PLSP-ID that it was sent with. For a label, that is the ingress's. */
  readonly 'plsp-id'?: number;
  /** The ingress of its LSP. */
  readonly source?: string;
  /** The symbolic path name that it was sent with. */
  readonly name?: string;
  /** The label, for an in-label. */
  readonly 'in-label'?: number;
  /** The label, for an out-label. */
  readonly 'out-label'?: number;
  /** The whole instruction as text. */
  readonly description?: string;
};

/** A router's session, and what the router last reported. */
export type SpeakerSession = {
  /** Where the session comes from. */
  readonly address: string;
  /** The router's node, if it is in the topology. */
  readonly node?: string;
  /** Whether the session is up. */
  readonly state?: SessionState;
  /** When the session entered this state. */
  readonly since?: string;
  /** Why the session is down. */
  readonly reason?: string;
  /** Whether the router has reported all of its state. */
  readonly synchronized?: boolean;
  /** Whether the session uses PCEPS. */
  readonly tls?: boolean;
  /** The router's LSP-DB version. */
  readonly 'db-version'?: string;
  /** The timers of the Open messages. */
  readonly timers?: SpeakerSessionTimers;
  /** Counts since the session opened. Sample them: they are not streamed as they change. */
  readonly counters?: SpeakerSessionCounters;
  /** The latest PCEP error in either direction. */
  readonly 'last-error'?: SpeakerSessionLastError;
  /** What the Open messages said. */
  readonly capabilities?: SpeakerSessionCapabilities;
  /** How many LSPs the router reports. */
  readonly 'lsp-count'?: number;
  /** How many CC-IDs the router holds. */
  readonly 'instruction-count'?: number;
  /** An LSP that the router reports, whoever created it. */
  readonly lsp?: List<SpeakerSessionLsp>;
  /** A central controller instruction that the router holds. */
  readonly instruction?: List<SpeakerSessionInstruction>;
};

/** The PCEP speaker. Timers, capabilities and TLS apply to a session when it next opens. */
export type SpeakerView = {
  /** The SPEAKER-ENTITY-ID that marks what this controller has installed. Each store makes its own. */
  readonly 'entity-id'?: string;
  /** A router's session, and what the router last reported. */
  readonly session?: List<SpeakerSession>;
};

export type StateRoot = {
  /** The PCEP speaker. Timers, capabilities and TLS apply to a session when it next opens. */
  readonly 'pcegate-speaker:speaker'?: SpeakerView;
};

export type SessionRefFields = {
  /** The address that the router's session comes from. */
  readonly address: string;
};

/** Gives a new route to an LSP that a router has delegated. Returns when the router has answered. */
export type UpdateLspInput = SessionRefFields & {
  /** The LSP. */
  readonly 'plsp-id': number;
  /** Nodes that the new route passes, in this order. The best route when absent. */
  readonly via?: readonly string[];
  /** Its new bandwidth. Unchanged when absent. In bits/second. */
  readonly bandwidth?: string;
};

export type UpdateLspOutput = {
  /** The names of the new route's nodes, source first. */
  readonly route?: readonly string[];
};

/** Asks a router to delegate an LSP (RFC 8741). The router may decline, or stay silent. */
export type RequestControlInput = SessionRefFields & {
  /** The LSP. All of the router's when absent. */
  readonly 'plsp-id'?: number;
};

export type RequestControlOutput = Record<string, never>;

/** Gives the control of an LSP back to its router. */
export type ReturnDelegationInput = SessionRefFields & {
  /** The LSP. */
  readonly 'plsp-id': number;
};

export type ReturnDelegationOutput = Record<string, never>;

/** Asks a router to report its state again (RFC 8232). */
export type ResyncInput = SessionRefFields & {
  /** One LSP. Everything when absent. */
  readonly 'plsp-id'?: number;
};

export type ResyncOutput = Record<string, never>;

/** Closes a router's session. The router keeps forwarding, reconnects and synchronises in full. */
export type ClearSessionInput = SessionRefFields;

export type ClearSessionOutput = Record<string, never>;

/** Removes from a router what another controller left there. Returns when the router has answered. */
export type RemoveForeignInput = SessionRefFields & {
  /** One instruction, with any that was downloaded together with it. */
  readonly 'cc-id'?: number;
  /** One LSP that a controller created. */
  readonly 'plsp-id'?: number;
  /** Every foreign instruction. */
  readonly 'all-instructions'?: readonly [null];
};

export type RemoveForeignOutput = Record<string, never>;

export type Operations = {
  readonly 'pcegate-speaker:update-lsp': { readonly input: UpdateLspInput; readonly output: UpdateLspOutput };
  readonly 'pcegate-speaker:request-control': {
    readonly input: RequestControlInput;
    readonly output: RequestControlOutput;
  };
  readonly 'pcegate-speaker:return-delegation': {
    readonly input: ReturnDelegationInput;
    readonly output: ReturnDelegationOutput;
  };
  readonly 'pcegate-speaker:resync': { readonly input: ResyncInput; readonly output: ResyncOutput };
  readonly 'pcegate-speaker:clear-session': { readonly input: ClearSessionInput; readonly output: ClearSessionOutput };
  readonly 'pcegate-speaker:remove-foreign': {
    readonly input: RemoveForeignInput;
    readonly output: RemoveForeignOutput;
  };
};

/** A session has come up, finished synchronising, or ended. */
export type SessionStateNotification = {
  /** Where the session comes from. */
  readonly address?: string;
  /** The router's node. */
  readonly node?: string;
  /** Whether the session is up. */
  readonly state?: SessionState;
  /** Whether the router has reported all of its state. */
  readonly synchronized?: boolean;
  /** Why the session is down. */
  readonly reason?: string;
};

/** A PCEP error was sent or received. */
export type PcepErrorNotification = RenderedPcepError & {
  /** Where the session comes from. */
  readonly address?: string;
  /** The router's node. */
  readonly node?: string;
};

export type Notifications = {
  readonly 'pcegate-speaker:session-state': SessionStateNotification;
  readonly 'pcegate-speaker:pcep-error': PcepErrorNotification;
};
