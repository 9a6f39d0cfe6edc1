import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { Status } from '../../north/http/http-error.js';
import { formatApiPath } from '../../north/restconf/api-path.js';
import { loadServedSchema } from '../../translate/schema.js';
import type { DataObject } from '../../yang/data.js';
import { resolveOperation } from '../../yang/names.js';
import type { Path } from '../../yang/path.js';
import { type Credentials, type HttpRequest, Unavailable, exchange } from './http.js';
import { Refusal, refusalOf } from './refusal.js';

export type Query = Readonly<Record<string, string>>;

/** One edit of a YANG Patch (RFC 8072). */
export interface Edit {
  readonly operation: 'merge' | 'replace' | 'remove';
  readonly path: Path;
  readonly value?: DataObject;
}

const SCHEMA = loadServedSchema();
const DATA = '/restconf/data';
const YANG_DATA = 'application/yang-data+json';
const FIRST_FAILURE = 300;

/** A running controller, as any RESTCONF client sees it (RFC 8040). */
export class Restconf {
  readonly schema = SCHEMA;
  #controllers: readonly URL[];

  /** Of several controllers, it uses the first that is up and leads. */
  constructor(
    controllers: readonly URL[],
    private readonly credentials: Credentials = {},
  ) {
    this.#controllers = controllers;
  }

  /** The entries of a list: all, or the one that the path names. None if there is no such thing. */
  async entries<Entry = DataObject>(path: Path, query: Query = {}): Promise<Entry[]> {
    try {
      const reply = await this.#call('GET', dataUrl(path, query));
      return (Object.values(reply)[0] ?? []) as Entry[];
    } catch (error) {
      if (error instanceof Refusal && error.status === Status.notFound) return [];
      throw error;
    }
  }

  /** The content of the container at the path. */
  async container(path: Path, query: Query = {}): Promise<DataObject> {
    return (Object.values(await this.#call('GET', dataUrl(path, query)))[0] ?? {}) as DataObject;
  }

  /** Makes the edits in one transaction. */
  patch(edits: readonly Edit[], query: Query = {}): Promise<DataObject> {
    const edit = edits.map(({ path, ...rest }, index) => ({
      'edit-id': String(index + 1),
      target: formatApiPath(path),
      ...rest,
    }));
    const body = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'pcegate', edit } };
    return this.#call('PATCH', dataUrl([], query), body, 'application/yang-patch+json');
  }

  async invoke(name: string, input: DataObject): Promise<DataObject> {
    const { member, module } = resolveOperation(this.schema, name);
    const reply = await this.#call('POST', `/restconf/operations/${member}`, { [`${module.name}:input`]: input });
    return (reply[`${module.name}:output`] ?? {}) as DataObject;
  }

  /** Resolves to a reply of success, with its body unread. */
  async open(request: HttpRequest): Promise<IncomingMessage> {
    const problems: string[] = [];
    for (const controller of this.#controllers) {
      try {
        const reply = await exchange(controller, this.credentials, request);
        const { statusCode = FIRST_FAILURE } = reply;
        if (statusCode >= FIRST_FAILURE) throw refusalOf(controller, statusCode, await text(reply));
        // What follows must see what this request did.
        this.#controllers = [controller];
        return reply;
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        problems.push(error.message);
      }
    }
    throw new Error(problems.join('. '));
  }

  async #call(method: string, path: string, content?: object, type = YANG_DATA): Promise<DataObject> {
    const headers = { accept: YANG_DATA, ...(content && { 'content-type': type }) };
    const reply = await this.open({ method, path, headers, body: JSON.stringify(content) });
    try {
      return JSON.parse((await text(reply)) || '{}') as DataObject;
    } catch {
      throw new Error(`the reply of ${this.#controllers[0]?.origin} is cut short, or is not RESTCONF`);
    }
  }
}

function dataUrl(path: Path, query: Query): string {
  const parameters = Object.entries(query).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return `${DATA}${formatApiPath(path)}${parameters.length > 0 ? '?' : ''}${parameters.join('&')}`;
}
