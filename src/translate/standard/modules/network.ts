/** The nodes that we serve of RFC 8345 and RFC 8795, declared for our own compiler. */
export const NETWORK = `module ietf-network {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-network";
  prefix nw;
  revision 2018-02-26;
  container networks {
    config false;
    list network {
      key network-id;
      leaf network-id { type string; }
      container network-types;
      list node { key node-id; leaf node-id { type string; } }
    }
  }
}`;

export const NETWORK_TOPOLOGY = `module ietf-network-topology {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-network-topology";
  prefix nt;
  import ietf-network { prefix nw; }
  revision 2018-02-26;
  augment "/nw:networks/nw:network" {
    list link {
      key link-id;
      leaf link-id { type string; }
      container source { leaf source-node { type string; } leaf source-tp { type string; } }
      container destination { leaf dest-node { type string; } leaf dest-tp { type string; } }
    }
  }
  augment "/nw:networks/nw:network/nw:node" {
    list termination-point { key tp-id; leaf tp-id { type string; } }
  }
}`;

export const TE_TOPOLOGY = `module ietf-te-topology {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-te-topology";
  prefix tet;
  import ietf-inet-types { prefix inet; }
  import ietf-yang-types { prefix yang; }
  import ietf-te-types { prefix te-types; }
  import ietf-network { prefix nw; }
  import ietf-network-topology { prefix nt; }
  revision 2020-08-06;
  typedef status { type enumeration { enum up; enum down; enum unknown; } }
  typedef degrees { type decimal64 { fraction-digits 8; } }
  grouping bandwidth { container te-bandwidth { leaf generic { type string; } } }

  augment "/nw:networks/nw:network/nw:network-types" {
    container te-topology { presence "a TE topology"; }
  }
  augment "/nw:networks/nw:network" {
    container te-topology-identifier {
      leaf provider-id { type uint32; }
      leaf client-id { type uint32; }
      leaf topology-id { type string; }
    }
  }
  augment "/nw:networks/nw:network/nw:node" {
    leaf te-node-id { type yang:dotted-quad; }
    container te {
      presence "a TE node";
      container te-node-attributes {
        leaf domain-id { type uint32; }
        leaf name { type string; }
        leaf-list signaling-address { type inet:ip-address; }
      }
      leaf oper-status { type status; }
      container geolocation { leaf latitude { type degrees; } leaf longitude { type degrees; } }
    }
  }
  augment "/nw:networks/nw:network/nw:node/nt:termination-point" {
    leaf te-tp-id { type union { type uint32; type inet:ip-address; } }
  }
  augment "/nw:networks/nw:network/nt:link" {
    container te {
      presence "a TE link";
      container te-link-attributes {
        leaf name { type string; }
        leaf admin-status { type status; }
        leaf administrative-group { type yang:hex-string; }
        list interface-switching-capability {
          key "switching-capability encoding";
          leaf switching-capability { type identityref { base te-types:switching-capabilities; } }
          leaf encoding { type identityref { base te-types:lsp-encoding-types; } }
        }
        container max-link-bandwidth { uses bandwidth; }
        container max-resv-link-bandwidth { uses bandwidth; }
        list unreserved-bandwidth { key priority; leaf priority { type uint8; } uses bandwidth; }
        leaf te-default-metric { type uint32; }
        leaf te-delay-metric { type uint32; }
        container te-srlgs { leaf-list value { type uint32; } }
      }
    }
  }
}`;
