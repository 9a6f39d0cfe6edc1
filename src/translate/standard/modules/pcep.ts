/** The nodes that we serve of RFC 9826, declared for our own compiler. */
export const PCEP = `module ietf-pcep {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-pcep";
  prefix pcep;
  import ietf-inet-types { prefix inet; }
  import ietf-yang-types { prefix yang; }
  import ietf-te-types { prefix te-types; }
  revision 2025-09-12;
  feature stateful; feature sync-opt; feature pce-initiated; feature sr-mpls; feature gmpls;

  identity lsp-error;
  identity unknown-lsp-error { base lsp-error; }
  identity limit-lsp-error { base lsp-error; }
  identity pending-lsp-error { base lsp-error; }
  identity unacceptable-lsp-error { base lsp-error; }
  identity internal-lsp-error { base lsp-error; }
  identity admin-lsp-error { base lsp-error; }
  identity preempted-lsp-error { base lsp-error; }
  identity rsvp-lsp-error { base lsp-error; }

  typedef role { type enumeration { enum unknown; enum pcc; enum pce; enum pcc-and-pce; } }
  typedef initiator { type enumeration { enum local; enum remote; } }
  typedef sess-state { type enumeration { enum tcp-pending; enum open-wait; enum keep-wait; enum session-up; } }

  grouping capabilities {
    container capabilities {
      leaf capability { type bits { bit gmpls; bit active; bit passive; } }
      leaf pce-initiated { type boolean; }
      leaf include-db-ver { type boolean; }
      leaf trigger-resync { type boolean; }
      leaf trigger-initial-sync { type boolean; }
      leaf incremental-sync { type boolean; }
      container sr-mpls { leaf enabled { type boolean; } leaf no-msd-limit { type boolean; } }
      container stateful-gmpls { leaf enabled { type boolean; } }
    }
  }
  grouping lsp {
    leaf plsp-id { type uint32; }
    leaf pcc-id { type inet:ip-address-no-zone; }
    leaf lsp-id { type uint16; }
    leaf source { type inet:ip-address-no-zone; }
    leaf destination { type inet:ip-address-no-zone; }
    leaf tunnel-id { type uint16; }
    leaf extended-tunnel-id { type inet:ip-address-no-zone; }
    leaf admin-state { type boolean; }
    leaf operational-state { type enumeration { enum down; enum up; enum active; enum going-down; enum going-up; } }
    container delegated {
      leaf enabled { type boolean; }
      leaf peer { type inet:ip-address-no-zone; }
      leaf srp-id { type uint32; }
    }
    container initiation { leaf enabled { type boolean; } leaf peer { type inet:ip-address-no-zone; } }
    leaf symbolic-path-name { type string; }
    leaf last-error { type identityref { base lsp-error; } }
    leaf pst { type identityref { base te-types:path-signaling-type; } }
  }
  grouping session {
    leaf initiator { type initiator; }
    leaf role { type role; }
    leaf state-last-change { type yang:timestamp; }
    leaf state { type sess-state; }
    leaf local-id { type uint8; }
    leaf remote-id { type uint8; }
    leaf keepalive-timer { type uint8; }
    leaf peer-keepalive-timer { type uint8; }
    leaf dead-timer { type uint8; }
    leaf peer-dead-timer { type uint8; }
    leaf lspdb-sync { type enumeration { enum pending; enum ongoing; enum finished; } }
    leaf recv-db-ver { type uint64; }
    leaf speaker-entity-id { type string; }
  }
  grouping peer {
    leaf addr { type inet:ip-address-no-zone; }
    leaf role { type role; }
    leaf description { type string; }
    uses capabilities;
    leaf msd { type uint8; }
    leaf delegation-pref { type uint8; }
    leaf discontinuity-time { type yang:timestamp; }
    leaf initiate-session { type boolean; }
    leaf session-exists { type boolean; }
    leaf session-up-time { type yang:timestamp; }
    leaf session-fail-time { type yang:timestamp; }
    leaf session-fail-up-time { type yang:timestamp; }
    container sessions { list session { key initiator; uses session; } }
  }
  grouping session-change {
    leaf peer-addr { type inet:ip-address-no-zone; }
    leaf session-initiator { type initiator; }
    leaf state-last-change { type yang:timestamp; }
    leaf state { type sess-state; }
  }

  container pcep {
    config false;
    presence "PCEP runs";
    container entity {
      leaf-list addr { type inet:ip-address-no-zone; }
      leaf enabled { type boolean; }
      leaf role { type role; }
      leaf speaker-entity-id { type string; }
      leaf admin-status { type boolean; }
      leaf oper-status { type enumeration { enum oper-status-up; } }
      uses capabilities;
      leaf init-back-off-timer { type uint16; }
      leaf max-back-off-timer { type uint32; }
      leaf open-wait-timer { type uint16; }
      leaf keep-wait-timer { type uint16; }
      leaf keepalive-timer { type uint8; }
      leaf dead-timer { type uint8; }
      leaf allow-negotiation { type boolean; }
      leaf max-keepalive-timer { type uint8; }
      leaf max-dead-timer { type uint8; }
      leaf min-keepalive-timer { type uint8; }
      leaf min-dead-timer { type uint8; }
      leaf request-timer { type uint16; }
      leaf max-sessions { type uint32; }
      leaf max-unknown-reqs { type uint32; }
      leaf max-unknown-msgs { type uint32; }
      leaf pcep-notification-max-rate { type uint32; }
      container stateful-parameter { leaf state-timeout { type uint32; } }
      container lsp-db { list lsp { key "plsp-id pcc-id lsp-id"; uses lsp; } }
      container peers { list peer { key addr; uses peer; } }
    }
  }
  notification pcep-session-up { uses session-change; }
  notification pcep-session-down { uses session-change; }
  rpc trigger-resync {
    description "Asks a router to report all its LSPs again.";
    input { leaf pcc { type inet:ip-address-no-zone; mandatory true; } }
  }
}`;

export const PCEP_STATS = `module ietf-pcep-stats {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-pcep-stats";
  prefix pcep-stats;
  import ietf-pcep { prefix pcep; }
  import ietf-yang-types { prefix yang; }
  revision 2025-09-12;
  grouping counters {
    leaf discontinuity-time { type yang:timestamp; }
    leaf pcerr-sent { type yang:counter32; }
    leaf pcerr-rcvd { type yang:counter32; }
    leaf pcntf-sent { type yang:counter32; }
    leaf pcntf-rcvd { type yang:counter32; }
    leaf keepalive-sent { type yang:counter32; }
    leaf keepalive-rcvd { type yang:counter32; }
    leaf unknown-rcvd { type yang:counter32; }
    leaf corrupt-rcvd { type yang:counter32; }
    container stateful {
      container pcc { leaf pcrpt-rcvd { type yang:counter32; } leaf pcupd-sent { type yang:counter32; } }
      container initiation { container pcc { leaf pcinitiate-sent { type yang:counter32; } } }
    }
  }
  augment "/pcep:pcep/pcep:entity/pcep:peers/pcep:peer" {
    container stats {
      uses counters;
      leaf sess-setup-ok { type yang:counter32; }
      leaf sess-setup-fail { type yang:counter32; }
    }
  }
  augment "/pcep:pcep/pcep:entity/pcep:peers/pcep:peer/pcep:sessions/pcep:session" {
    container stats { uses counters; }
  }
}`;
