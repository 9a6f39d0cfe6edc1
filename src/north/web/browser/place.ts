import type { PathRow, Question } from '../view.js';

const PICK = ['kind', 'path', 'router', 'node', 'link', 'session'] as const;
const FILTER = ['search', 'status', 'of-kind', 'on-node', 'on-link'] as const;
const CURSOR = ['after', 'before'] as const;

const without = (names: readonly string[]): Question => Object.fromEntries(names.map((name) => [name, undefined]));

/** What is picked, searched for and paged to. It lives in the URL, so Back works and a link shows the same. */
export function place(): Question {
  return Object.fromEntries([...new URLSearchParams(location.hash.slice(1))].filter(([, value]) => value !== ''));
}

export function queryString(question: Question): string {
  const given = Object.entries(question).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return new URLSearchParams(given).toString();
}

function hrefWith(changes: Question): string {
  return `#${queryString({ ...place(), ...changes })}`;
}

/** The link that picks this, and leaves the table as it is. */
export function picking(pick: Question): string {
  return hrefWith({ ...without(PICK), ...pick });
}

export function pickingPath({ kind, name, router }: PathRow): string {
  return picking({ kind, path: name, router });
}

/** The link that narrows the table further, or turns its page. */
export function narrowing(changes: Question): string {
  return hrefWith({ ...without(CURSOR), ...changes });
}

/** The link to a table with only this filter. */
export function listing(filter: Question): string {
  return narrowing({ ...without(FILTER), table: undefined, ...filter });
}

/** Equal for places that pick the same. */
export function pickOf(question: Question): string {
  return queryString(Object.fromEntries(PICK.map((name) => [name, question[name]])));
}
