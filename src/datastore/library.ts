import { createHash } from 'node:crypto';
import type { DataObject } from '../yang/data.js';
import type { Module, Schema } from '../yang/schema.js';

/** Where the RESTCONF server offers what the library points to. */
export const MODULES_URL = '/yang';
export const STREAM_URL = '/restconf/streams/NETCONF';

/** The standard modules are views: what they call configuration is served only as state. */
const [SET_NAME, CONFIG_SET_NAME] = ['complete', 'configuration'];
const CONTENT_ID_LENGTH = 16;

/** RFC 8040 §9.1, RFC 8072 §2.8 and RFC 8527 §3.2.1. */
const CAPABILITIES = [
  'defaults:1.0?basic-mode=explicit',
  'depth:1.0',
  'fields:1.0',
  'with-defaults:1.0',
  'with-operational-defaults:1.0',
  'yang-patch:1.0',
].map((name) => `urn:ietf:params:restconf:capability:${name}`);

export function moduleFileName({ name, revision }: Module): string {
  return revision ? `${name}@${revision}.yang` : `${name}.yang`;
}

/** The state of ietf-yang-library and ietf-restconf-monitoring. With an empty origin, its URLs are relative. */
function libraryState(schema: Schema, origin: string): DataObject {
  const modules = [...schema.modules.values()];
  const hash = modules.reduce((sum, { name, text }) => sum.update(name).update(text), createHash('sha256'));
  const contentId = hash.digest('hex').slice(0, CONTENT_ID_LENGTH);
  const described = modules.map((module) => ({
    id: { name: module.name, revision: module.revision ?? '', namespace: module.namespace },
    imported: !module.implemented,
    feature: module.features,
    origin: module.origin,
    url: module.origin === 'own' ? `${origin}${MODULES_URL}/${moduleFileName(module)}` : undefined,
  }));
  const moduleSet = (name: string, members: typeof described): DataObject => ({
    name,
    module: members
      .filter(({ imported }) => !imported)
      .map(({ id, url, feature }) => ({
        ...id,
        revision: id.revision || undefined,
        location: url === undefined ? [] : [url],
        feature,
      })),
    'import-only-module': members.filter(({ imported }) => imported).map(({ id }) => id),
  });
  const configurable = described.filter((module) => module.origin !== 'extra');
  return {
    'ietf-yang-library:yang-library': {
      'module-set': [moduleSet(SET_NAME, described), moduleSet(CONFIG_SET_NAME, configurable)],
      schema: [SET_NAME, CONFIG_SET_NAME].map((name) => ({ name, 'module-set': [name] })),
      datastore: ['running', 'intended', 'operational'].map((it) => ({
        name: `ietf-datastores:${it}`,
        schema: it === 'operational' ? SET_NAME : CONFIG_SET_NAME,
      })),
      'content-id': contentId,
    },
    'ietf-yang-library:modules-state': {
      'module-set-id': contentId,
      module: described.map(({ id, url, imported, feature }) => ({
        ...id,
        feature,
        schema: url,
        'conformance-type': imported ? 'import' : 'implement',
      })),
    },
    'ietf-restconf-monitoring:restconf-state': {
      capabilities: { capability: CAPABILITIES },
      streams: {
        stream: [
          {
            name: 'NETCONF',
            description: 'Every notification of the controller.',
            'replay-support': false,
            access: ['json', 'xml'].map((encoding) => ({ encoding, location: `${origin}${STREAM_URL}/${encoding}` })),
          },
        ],
      },
    },
  };
}

const LIBRARY_MEMBER = /^ietf-(yang-library|restconf-monitoring):/;

/** The root of all state: the library beside the backend's. Each member is rendered when it is read. */
export function stateRoot(schema: Schema, backend: { readonly state: DataObject }, origin = ''): DataObject {
  const root = {};
  for (const member of schema.children.keys()) {
    const holder = (): DataObject => (LIBRARY_MEMBER.test(member) ? libraryState(schema, origin) : backend.state);
    Object.defineProperty(root, member, { get: () => holder()[member] });
  }
  return root;
}
