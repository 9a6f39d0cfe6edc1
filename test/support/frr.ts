import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { scratchFolder } from './scratch.js';

const MODULES = { pathd: ['-M', 'pathd_pcep'] };

/** FRR in a Namespace, with a folder of its own. It ends when the test finishes. */
export class Frr {
  folder = scratchFolder();
  /** By name, as `Namespace.start` returns them. */
  daemons = {};

  /** Starts zebra, and then daemons such as `pathd`, `staticd` and `bgpd`. */
  static async start(namespace, ...daemons) {
    const frr = Object.assign(new Frr(), { namespace });
    const { folder } = frr;
    writeFileSync(join(folder, 'vtysh.conf'), '');
    execFileSync('chown', ['-R', 'frr:frr', folder]);
    for (const name of ['zebra', ...daemons]) {
      const files = ['-f', '/dev/null', '-i', join(folder, `${name}.pid`), '-z', join(folder, 'zserv.api')];
      const options = ['-P', '0', '--vty_socket', folder, '--log', 'stdout', ...(MODULES[name] ?? [])];
      const daemon = (frr.daemons[name] = namespace.start(`/usr/lib/frr/${name}`, ...files, ...options));
      const listening = () => {
        if (!existsSync(join(folder, `${name}.vty`))) throw new Error(`${name} has not started:\n${daemon.output}`);
      };
      await vi.waitFor(listening, { timeout: 30_000 });
    }
    return frr;
  }

  /** Takes lines as they are in a configuration file. */
  configure(text) {
    const file = join(this.folder, 'change.conf');
    writeFileSync(file, `${text}\n`);
    return this.#vtysh('-f', file);
  }

  show(what) {
    return this.#vtysh('-c', `show ${what}`);
  }

  #vtysh(...args) {
    return this.namespace.run('vtysh', '--vty_socket', this.folder, '--config_dir', this.folder, ...args);
  }
}
