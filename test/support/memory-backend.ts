import { pino } from 'pino';
import { createDatastore } from '../../src/datastore/datastore.js';
import { pathId } from '../../src/yang/path.js';

/** A datastore's backend that keeps commits in memory. Set `state`, `check`, `invoke` or `flush` as a test needs. */
export class MemoryBackend {
  records = new Map();
  notes = new Map();
  /** The changes of each commit. */
  commits = [];
  /** Call `listener.stateChanged(path)` after changing `state`, and `listener.notify(name, content)`. */
  listener;
  state = {};
  check = () => {};
  invoke = async () => undefined;
  /** Stands for the disk: it may wait, or throw. */
  flush = async () => {};

  async open(listener) {
    this.listener = listener;
    return { records: JSON.parse(JSON.stringify([...this.records.values()])), notes: new Map(this.notes) };
  }

  async commit(changes, notes = new Map()) {
    await this.flush();
    this.commits.push(changes);
    for (const { path, after } of changes) {
      if (after) this.records.set(pathId(path), { path, data: after });
      else this.records.delete(pathId(path));
    }
    for (const [name, text] of notes) {
      if (text === undefined) this.notes.delete(name);
      else this.notes.set(name, text);
    }
  }
}

export const WRITER = { name: 'writer', role: 'read-write', protocol: 'test' };
export const READER = { name: 'reader', role: 'read-only', protocol: 'test' };

/** A serving datastore over a `MemoryBackend`. `logged` collects its log lines as objects. */
export async function memoryDatastore(schema, { limits = {}, backend = new MemoryBackend() } = {}) {
  const logged = [];
  const log = pino({ base: null }, { write: (line) => logged.push(JSON.parse(line)) });
  const datastore = createDatastore({ schema, log, limits });
  await datastore.attach(backend);
  return { datastore, backend, log, logged };
}
