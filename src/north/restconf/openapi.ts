import { isParent, qualifiedName, type Operation, type ParentNode, type Schema } from '../../yang/schema.js';
import { childName, Components, ROOT_NAME, typeSchema } from './json-schema.js';
import { DATA_TYPE, PATCH_TYPE } from './media.js';

const text = { type: 'string' };
const choice = (...values: string[]): object => ({ type: 'string', enum: values });
const holding = (member: string, schema: object): object => ({ type: 'object', properties: { [member]: schema } });
const media = (schema: object): object => ({ [DATA_TYPE.json]: { schema } });
const parameters = (...names: string[]): object[] => names.map((name) => ({ $ref: `#/components/parameters/${name}` }));
const responses = (successes: object): object => ({ ...successes, default: { $ref: '#/components/responses/errors' } });

const QUERY_PARAMETERS = {
  content: choice('config', 'nonconfig', 'all'),
  depth: text,
  fields: text,
  'with-defaults': choice('explicit', 'report-all', 'report-all-tagged', 'trim'),
  insert: choice('first', 'last', 'before', 'after'),
  point: text,
  'dry-run': { type: 'boolean' },
};

const ERROR_LEAVES = ['error-type', 'error-tag', 'error-app-tag', 'error-path', 'error-message'];
const ERROR = { type: 'object', properties: Object.fromEntries(ERROR_LEAVES.map((name) => [name, text])) };
const ERRORS = holding('ietf-restconf:errors', holding('error', { type: 'array', items: ERROR }));

const CREATED = { 201: { description: 'Created' } };
const DONE = { 204: { description: 'Done' } };
const REPORT = { 200: { description: 'The report of a dry run or a YANG Patch' } };

interface Resource {
  readonly node: ParentNode;
  readonly url: string;
  readonly name: string;
  readonly keys: readonly { readonly name: string }[];
}

/** An OpenAPI 3.1 description of each container, list entry and RPC, in JSON. */
export function openApiDocument(schema: Schema): object {
  const components = new Components();
  const data = [...resources({ node: schema, url: '/restconf/data', name: ROOT_NAME, keys: [] })];
  const revisions = [...schema.modules.values()].flatMap((it) => (it.origin === 'own' ? (it.revision ?? []) : []));
  const paths: [string, object][] = [
    ...data.map((resource): [string, object] => [resource.url, dataPath(resource, components)]),
    ...[...schema.operations.values()].map((it): [string, object] => [
      `/restconf/operations/${it.member}`,
      operationPath(it, components),
    ]),
  ];
  const query = Object.entries(QUERY_PARAMETERS).map(
    ([name, type]) => [name, { name, in: 'query', schema: type }] as const,
  );
  return {
    openapi: '3.1.0',
    info: { title: 'pcegate RESTCONF', version: revisions.sort().at(-1) ?? '0' },
    security: [{ basic: [] }, { bearer: [] }, {}],
    paths: Object.fromEntries(paths),
    components: {
      schemas: components.schemas,
      parameters: Object.fromEntries(query),
      responses: { errors: { description: 'Refused', content: media(ERRORS) } },
      securitySchemes: { basic: { type: 'http', scheme: 'basic' }, bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function* resources(parent: Resource): Generator<Resource> {
  yield parent;
  for (const node of parent.node.children.values()) {
    if (!isParent(node) || (node.kind === 'list' && node.keys.length === 0)) continue;
    const keys = (node.kind === 'list' ? node.keys : []).map((leaf) => {
      const taken = parent.keys.some(({ name }) => name === leaf.name);
      const name = taken ? `${leaf.name}-${parent.keys.length + 1}` : leaf.name;
      return { name, in: 'path', required: true, schema: typeSchema(leaf.type) };
    });
    const url = `${parent.url}/${node.member}${keys.length > 0 ? '=' : ''}${keys.map(({ name }) => `{${name}}`).join()}`;
    yield* resources({ node, url, name: childName(parent.name, node), keys: [...parent.keys, ...keys] });
  }
}

function dataPath({ node, name, keys }: Resource, components: Components): object {
  const root = node.kind === 'root';
  const content = media(
    root
      ? holding('ietf-restconf:data', components.object(node, name))
      : holding(qualifiedName(node), components.member(node, name)),
  );
  const method = (verb: string, query: string[], successes: object, body?: object): object => ({
    [verb]: {
      operationId: `${verb}.${name}`,
      tags: [root ? ROOT_NAME : node.module.name],
      parameters: parameters(...query),
      requestBody: body && { required: true, content: body },
      responses: responses(successes),
    },
  });
  const get = method('get', ['content', 'depth', 'fields', 'with-defaults'], {
    200: { description: 'The data', content },
  });
  if (!root && !node.config) return { description: node.description, parameters: keys, ...get };
  const children = [...node.children.values()].filter((child) => child.config);
  const properties = children.map((it) => [qualifiedName(it), components.member(it, childName(name, it))] as const);
  const oneChild = { type: 'object', properties: Object.fromEntries(properties), minProperties: 1, maxProperties: 1 };
  return {
    description: root ? undefined : node.description,
    parameters: keys,
    ...get,
    ...method('post', ['insert', 'point', 'dry-run'], { ...CREATED, ...REPORT }, media(oneChild)),
    ...method('put', ['insert', 'point', 'dry-run'], { ...CREATED, ...DONE, ...REPORT }, content),
    ...method(
      'patch',
      ['dry-run'],
      { ...DONE, ...REPORT },
      { ...content, [PATCH_TYPE.json]: { schema: { type: 'object' } } },
    ),
    ...(root ? {} : method('delete', ['dry-run'], { ...DONE, ...REPORT })),
  };
}

function operationPath(operation: Operation, components: Components): object {
  const { module, description, input, output } = operation;
  const name = childName(ROOT_NAME, operation);
  const body = (node: typeof input): object | undefined =>
    node.children.size > 0
      ? media(holding(qualifiedName(node), components.object(node, childName(name, node))))
      : undefined;
  const [request, result] = [body(input), body(output)];
  return {
    post: {
      operationId: `post.${name}`,
      tags: [module.name],
      description,
      requestBody: request && { content: request },
      responses: responses({ ...DONE, ...(result && { 200: { description: 'The output', content: result } }) }),
    },
  };
}
