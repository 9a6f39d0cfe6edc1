import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from './namespace.js';

/** Without its option, zebra changes an IPv6 route by deleting it first. */
const OPTIONS = { zebra: ['--v6-rr-semantics'], pathd: ['-M', 'pathd_pcep'] };

/** FRR in a namespace, with its sockets in a folder of its own, which the user frr must be able to reach. */
export class Frr {
  /** By name, as `Namespace.start` returns them. */
  daemons = {};

  constructor(namespace, folder) {
    Object.assign(this, { namespace, folder });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'vtysh.conf'), '');
    execFileSync('chown', ['-R', 'frr:frr', folder]);
  }

  /** Starts daemons in turn, with no configuration. zebra must be the first. */
  async start(...names) {
    const { folder } = this;
    for (const name of names) {
      const files = ['-f', '/dev/null', '-i', join(folder, `${name}.pid`), '-z', join(folder, 'zserv.api')];
      const options = ['-P', '0', '--vty_socket', folder, '--log', 'stdout', ...(OPTIONS[name] ?? [])];
      const daemon = (this.daemons[name] = this.namespace.start(`/usr/lib/frr/${name}`, ...files, ...options));
      await eventually(() => this.#vtysh('-d', name, '-c', 'show version')).catch(() => {
        throw new Error(`${name} has not started:\n${daemon.output}`);
      });
    }
    return this;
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
