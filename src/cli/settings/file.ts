import { dirname } from 'node:path';
import type { User } from '../../datastore/access/authenticator.js';
import { ROLES } from '../../datastore/access/principal.js';
import { FileError, readText } from '../../files/text.js';
import { type Route, isMapping, lineOf, parseYaml } from '../../files/yaml.js';
import { suggestion } from '../../yang/suggest.js';
import { oneOf } from './kinds.js';
import type { Source } from './source.js';
import { SETTING_NAMES, keyOf } from './table.js';

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 8;
const USER_KEYS = ['name', 'role', 'password-hash', 'token', 'certificate-name'];
const ROLE = oneOf('role', ROLES);

type Fault = (problem: string, ...route: Route) => Error;

export async function readSettingsFile(path: string): Promise<{ source: Source; users: User[] }> {
  const text = await readText(path, { maxBytes: MAX_BYTES });
  // More likely a failed copy than a wish for the defaults, which would start on an empty store.
  if (text === '') throw new FileError(path, 'is empty');
  const fault: Fault = (problem, ...route) => new FileError(path, problem, lineOf(text, route));
  const content = parseYaml(text, path, MAX_DEPTH) ?? {};
  if (!isMapping(content)) throw fault('expected lines of "name: value", with a space after the colon');
  refuseUnknown(content, [...SETTING_NAMES.map(keyOf), 'users'], fault);

  const source: Source = {
    folder: dirname(path),
    label: keyOf,
    fault: (problem, name) => fault(problem, keyOf(name)),
    get(name) {
      const value = content[keyOf(name)];
      return name === 'etcd' && Array.isArray(value) ? value.map(String).join() : value;
    },
  };
  const users = content.users ?? [];
  if (!Array.isArray(users)) throw fault('users must be a list, where each starts with "- name:"', 'users');
  const userFault =
    (index: number): Fault =>
    (problem, ...route) =>
      fault(problem, 'users', index, ...route);
  return { source, users: users.map((user, index) => readUser(user, userFault(index))) };
}

function readUser(user: unknown, fault: Fault): User {
  if (!isMapping(user)) throw fault('a user needs a name and a role');
  if ('password' in user) throw fault('give a password-hash, made by "pcegate hash-password"', 'password');
  refuseUnknown(user, USER_KEYS, fault);
  const [name, roleText = '', passwordHash, token, certificateName] = USER_KEYS.map((key) => {
    const value = user[key];
    if (value === undefined || typeof value === 'string') return value;
    throw fault(`${key} must be text`, key);
  });
  if (!name) throw fault('a user needs a name');
  const role = ROLE.parse(roleText, '');
  if (!role) throw fault(`the role of "${name}" must be ${ROLE.expected}`, 'role');
  return { name, role, passwordHash, token, certificateName };
}

function refuseUnknown(mapping: object, known: readonly string[], fault: Fault): void {
  const unknown = Object.keys(mapping).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const group = known.filter((key) => key.startsWith(`${unknown}-`));
  const advice = group.length > 0 ? `; write ${group.join(', ')}` : suggestion(unknown, known);
  throw fault(`unknown setting "${unknown}"${advice}`, unknown);
}
