import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventually } from './namespace.js';
import { topology } from './plan.js';

export const PCEGATE = [process.execPath, fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))];

export const LSPS = 'pcegate-pcecc:pcecc/lsp';
export const PATHS = 'pcegate-native-ip:native-ip/path';

/** `pcegate serve` in a namespace of its own, and RESTCONF requests to it. */
export class Controller {
  constructor(namespace, folder) {
    Object.assign(this, { namespace, folder });
  }

  async start(...flags) {
    const file = join(this.folder, 'topology.json');
    const load = this.process ? [] : ['--load', file];
    writeFileSync(file, JSON.stringify(topology(), undefined, 2));
    this.process = this.namespace.start(
      ...PCEGATE,
      'serve',
      '--data-dir',
      join(this.folder, 'data'),
      ...load,
      ...flags,
    );
    await eventually(() => this.request('GET', 'pcegate-topology:topology'));
  }

  async request(method, path, body) {
    const content = body ? ['-H', 'content-type: application/yang-data+json', '-d', JSON.stringify(body)] : [];
    const url = `http://127.0.0.1:8080/restconf/data/${path}`;
    const text = await this.namespace
      .run('curl', '-sS', '--fail-with-body', '-X', method, ...content, url)
      .catch((error) => {
        throw new Error(`${method} ${path}: ${error.stderr}${error.stdout}`);
      });
    return text && Object.values(JSON.parse(text))[0];
  }

  /** `list` is LSPS or PATHS. */
  put(list, entry) {
    return this.request('PUT', `${list}=${encodeURIComponent(entry.name)}`, { [list.replace(/:.*\//, ':')]: [entry] });
  }

  delete(list, name) {
    return this.request('DELETE', `${list}=${encodeURIComponent(name)}`);
  }

  state(list, name) {
    return this.request('GET', `${list}=${encodeURIComponent(name)}/state`);
  }

  /** Writes a path, and returns its state once it is up through the routers that it asks for. */
  async establish(list, entry) {
    await this.put(list, entry);
    return eventually(async () => {
      const state = await this.state(list, entry.name);
      const isOnRoute = (entry.constraints?.via ?? []).every((node) => state.route?.includes(node));
      if (state.status === 'up' && isOnRoute) return state;
      throw new Error(`${entry.name} is ${state.status}: ${state.reason}`);
    });
  }
}
