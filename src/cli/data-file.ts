import { messageOf } from '../base/message-of.js';
import { FileError, readText } from '../files/text.js';
import { type Route, isMapping, lineOf, parseYaml } from '../files/yaml.js';
import type { DataObject } from '../yang/data.js';
import { DEFAULT_DOCUMENT_LIMITS, type DocumentLimits } from '../yang/document-limits.js';
import { DataError } from '../yang/error.js';
import { decodeMembers, decodeValue } from '../yang/json/decode.js';
import { parseJson } from '../yang/json/parse.js';
import { findChild } from '../yang/names.js';
import { type Path, childOf, entryKey } from '../yang/path.js';
import type { ListNode, Schema, SchemaNode } from '../yang/schema.js';
import { respell } from './spelling.js';

export interface DataFile {
  /** Canonical RFC 7951 JSON. Names and types are checked; rules that span the configuration are not. */
  readonly data: DataObject;
  /** Gives a `DataError` about this data the file's name and line. Other errors pass unchanged. */
  locate(error: unknown): unknown;
}

/** What `GET /restconf/data` puts around the data. */
const RESTCONF_WRAPPER = 'ietf-restconf:data';
/** Finding a line means parsing the file again as YAML, which is slow. The path in the message must do beyond this. */
const MAX_LOCATED_LENGTH = 2_000_000;

/** Reads YANG data from a YAML or JSON file, or from standard input for `-`. */
export async function readDataFile(
  path: string,
  schema: Schema,
  { maxBytes, document: limits = DEFAULT_DOCUMENT_LIMITS }: { maxBytes?: number; document?: DocumentLimits } = {},
): Promise<DataFile> {
  const text = await readText(path, { maxBytes });
  const whole = parse(text, path, limits);
  if (!isMapping(whole)) {
    throw new FileError(path, whole === null ? 'holds no data' : 'expected names such as "topology:" at the top');
  }
  const top = Object.keys(whole).join() === RESTCONF_WRAPPER ? [RESTCONF_WRAPPER] : [];
  const fault = (problem: string, route: Route): FileError =>
    new FileError(path, problem, text.length > MAX_LOCATED_LENGTH ? undefined : lineOf(text, route));
  const document = respell(schema, top.length > 0 ? whole[RESTCONF_WRAPPER] : whole, top, fault);
  const locate = (error: unknown): unknown =>
    error instanceof DataError
      ? fault(error.message, [...top, ...routeTo(schema, document, error.path ?? [], error)])
      : error;
  try {
    return { data: decodeMembers(schema, document, { forgiving: true }), locate };
  } catch (error) {
    throw locate(error);
  }
}

function parse(text: string, path: string, limits: DocumentLimits): unknown {
  const isJson = /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*\{\s*"/.test(text));
  if (!isJson) return parseYaml(text, path, limits.depth);
  try {
    return parseJson(text, limits);
  } catch (error) {
    throw new FileError(path, messageOf(error));
  }
}

/** Follows a path through the document as it was written, as far as it goes. */
function routeTo(node: SchemaNode, value: unknown, [step, ...rest]: Path, error: DataError): Route {
  if (!isMapping(value)) return [];
  const wanted = step && childOf(node, step.member);
  if (!step && error.tag !== 'unknown-element') return [];
  const name = Object.keys(value).find((name) => findChild(node, name) === wanted);
  if (name === undefined) return [];
  if (!step || !wanted) return [name];
  const member = value[name];
  if (!Array.isArray(member)) return [name, ...routeTo(wanted, member, rest, error)];
  if (wanted.kind !== 'list') return [name];
  // A path without a key means the first entry whose key is bad. Of two with the same key, the second is refused.
  const keys = member.map((entry) => keyOf(wanted, entry));
  const index = step.key === undefined ? keys.indexOf(undefined) : keys.lastIndexOf(step.key);
  return index < 0 ? [name] : [name, index, ...routeTo(wanted, member[index], rest, error)];
}

function keyOf(list: ListNode, entry: unknown): string | undefined {
  if (!isMapping(entry)) return undefined;
  try {
    const keys = list.keys.map((key) => [key.member, decodeValue(key, entry[key.name], { forgiving: true })]);
    return entryKey(list, Object.fromEntries(keys) as DataObject);
  } catch {
    return undefined;
  }
}
