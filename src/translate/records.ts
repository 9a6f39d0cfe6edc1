import type { Path } from '../yang/path.js';

/** Configuration is stored as the user wrote it, one JSON record under each of these keys. */
export const CONFIG_PREFIX = 'config/';
export const NOTE_PREFIX = 'note/';

/** `config/pcegate-pcecc:pcecc/lsp/gold`. The entry's key comes last, so it may hold a slash. */
export function recordKey([root, entry]: Path): string {
  return CONFIG_PREFIX + (entry ? `${root?.member}/${entry.member}/${entry.key}` : root?.member);
}

export function recordPath(key: string): Path {
  const [root = '', list, ...name] = key.slice(CONFIG_PREFIX.length).split('/');
  return list === undefined ? [{ member: root }] : [{ member: root }, { member: list, key: name.join('/') }];
}
