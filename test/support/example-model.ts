import { LIBRARY_MODULES } from '../../src/datastore/library-modules.js';
import { expandPattern } from '../../src/datastore/read/pattern.js';
import { encodeJson } from '../../src/yang/json/encode.js';
import { compileSchema } from '../../src/yang/load.js';
import { parsePath } from './parse-path.js';

/** A small model with one of everything that the datastore and RESTCONF treat differently. */
export const EXAMPLE_MODULE = `module ex {
  yang-version 1.1;
  namespace "urn:example";
  prefix ex;
  import ietf-inet-types { prefix inet; }
  revision 2026-01-01;
  identity colour;
  identity red { base colour; }
  container net {
    leaf keepalive { type uint8; default 30; }
    container limits { leaf sessions { type uint32; } }
    leaf-list accept { type inet:ip-prefix; }
    list node {
      key name;
      unique id;
      leaf name { type string; }
      leaf id { type uint32; }
    }
    list peer { key address; leaf address { type inet:ip-address; } leaf note { type string; } }
    list lsp {
      key name;
      leaf name { type string; }
      leaf source { type leafref { path "/ex:net/ex:node/ex:name"; } }
      leaf metric { type uint32; default 10; }
      leaf bandwidth { type uint64; }
      leaf colour { type identityref { base colour; } }
      leaf-list via { type string; ordered-by user; }
      list rule { key "from to"; ordered-by user; leaf from { type uint8; } leaf to { type uint8; } leaf note { type string; } }
      container backup { presence "Protected."; leaf priority { type uint8; } }
      choice egress { leaf label { type uint32; } leaf port { type string; } }
      container state { config false; leaf status { type string; } leaf reason { type string; } }
    }
    list session {
      config false;
      key address;
      leaf address { type string; }
      leaf count { type uint32; }
      list hop { leaf node { type string; } }
      list lsp { key id; leaf id { type uint32; } leaf name { type string; } leaf-list route { type string; } }
    }
  }
  rpc compute-path {
    input { leaf source { type string; mandatory true; } leaf metric { type uint32; default 10; } }
    output { leaf cost { type uint32; } }
  }
  rpc resync;
  notification alarm { leaf text { type string; } }
}`;

export const schema = compileSchema([EXAMPLE_MODULE], LIBRARY_MODULES);

export const at = (text) => parsePath(schema, text);

/** The one pattern of a path such as `/net/lsp[name=*]/state`. */
export function pattern(text) {
  const elements = text
    .split('/')
    .filter(Boolean)
    .map((element) => ({
      name: element.split('[')[0],
      keys: Object.fromEntries([...element.matchAll(/\[(.+?)=(.*?)\]/g)].map(([, name, value]) => [name, value])),
    }));
  return expandPattern(schema, elements)[0];
}

/** Lazy data as plain JSON. */
export const plain = (value) => JSON.parse([...encodeJson(value)].join(''));

export const edit = (operation, path, value?, position?) =>
  value === undefined ? { operation, path: at(path), position } : { operation, path: at(path), value, position };
