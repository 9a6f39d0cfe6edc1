import { inChunks } from '../chunks.js';
import { entriesOf, isDataObject, KeyedList, type DataObject, type DataValue, type List } from '../data.js';

/**
 * RFC 7951 text in chunks of some tens of kilobytes; lists are read as the chunks are taken. Lists with no entries
 * are left out. For a document, wrap the value first: `{ [qualifiedName(node)]: value }`.
 */
export function encodeJson(value: DataValue): Iterable<string> {
  return inChunks(isList(value) ? listPieces(value, '', '[]') : pieces(value));
}

function isList(value: DataValue): value is List {
  return value instanceof KeyedList || (Array.isArray(value) && (value.length === 0 || isEntry(value[0])));
}

function isEntry(item: unknown): boolean {
  return typeof item === 'object' && item !== null && !Array.isArray(item);
}

function pieces(value: DataValue): Iterable<string> {
  return isDataObject(value) ? objectPieces(value) : [JSON.stringify(value)];
}

function* objectPieces(object: DataObject): Generator<string> {
  let pending = '{';
  let separator = '';
  for (const member in object) {
    const value = object[member];
    if (value === undefined) continue;
    const label = `${separator}${JSON.stringify(member)}:`;
    if (isList(value)) {
      if (!(yield* listPieces(value, pending + label, ''))) continue;
      pending = '';
    } else if (isDataObject(value)) {
      yield pending + label;
      yield* objectPieces(value);
      pending = '';
    } else {
      pending += label + JSON.stringify(value);
    }
    separator = ',';
  }
  yield `${pending}}`;
}

/** Whether a lazy list is empty shows only on reading it, so the text before it waits for its first entry. */
function* listPieces(list: List, lead: string, ifEmpty: string): Generator<string, boolean> {
  let started = false;
  for (const entry of entriesOf(list)) {
    yield started ? ',' : `${lead}[`;
    started = true;
    yield* objectPieces(entry);
  }
  yield started ? ']' : ifEmpty;
  return started;
}
