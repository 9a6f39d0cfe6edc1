/** The nodes that we serve of RFC 8342, RFC 8525 and RFC 8040 §9.3, declared for our own compiler. */
const DATASTORES = `module ietf-datastores {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-datastores";
  prefix ds;
  revision 2018-02-14;
  identity datastore;
  identity running { base datastore; }
  identity intended { base datastore; }
  identity operational { base datastore; }
}`;

const YANG_LIBRARY = `module ietf-yang-library {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-yang-library";
  prefix yanglib;
  import ietf-datastores { prefix ds; }
  revision 2019-01-04;
  grouping module-id {
    leaf name { type string; }
    leaf revision { type string; }
    leaf namespace { type string; }
  }
  container yang-library {
    config false;
    list module-set {
      key name;
      leaf name { type string; }
      list module { key name; uses module-id; leaf-list location { type string; } leaf-list feature { type string; } }
      list import-only-module { key "name revision"; uses module-id; }
    }
    list schema { key name; leaf name { type string; } leaf-list module-set { type string; } }
    list datastore {
      key name;
      leaf name { type identityref { base ds:datastore; } }
      leaf schema { type string; }
    }
    leaf content-id { type string; }
  }
  container modules-state {
    config false;
    leaf module-set-id { type string; }
    list module {
      key "name revision";
      uses module-id;
      leaf schema { type string; }
      leaf-list feature { type string; }
      leaf conformance-type { type enumeration { enum implement; enum import; } }
    }
  }
}`;

const RESTCONF_MONITORING = `module ietf-restconf-monitoring {
  yang-version 1.1;
  namespace "urn:ietf:params:xml:ns:yang:ietf-restconf-monitoring";
  prefix rcmon;
  revision 2017-01-26;
  container restconf-state {
    config false;
    container capabilities { leaf-list capability { type string; } }
    container streams {
      list stream {
        key name;
        leaf name { type string; }
        leaf description { type string; }
        leaf replay-support { type boolean; }
        list access { key encoding; leaf encoding { type string; } leaf location { type string; } }
      }
    }
  }
}`;

/** Pass these to `loadSchema`. The datastore renders their state itself. */
export const LIBRARY_MODULES: readonly string[] = [DATASTORES, YANG_LIBRARY, RESTCONF_MONITORING];
