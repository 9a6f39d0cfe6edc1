import { dirname } from 'node:path';
import type { User } from '../../datastore/access/authenticator.js';
import { ROLES } from '../../datastore/access/principal.js';
import { isMapping } from '../../files/yaml.js';
import { oneOf } from './kinds.js';
import { type Fault, readMapping, refuseUnknown } from './mapping.js';
import type { Source } from './source.js';
import { SETTING_NAMES, keyOf } from './table.js';

const USER_KEYS = ['name', 'role', 'password-hash', 'token', 'certificate-name'];
const ROLE = oneOf('role', ROLES);

export async function readSettingsFile(path: string): Promise<{ source: Source; users: User[] }> {
  const { content, fault } = await readMapping(path);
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
