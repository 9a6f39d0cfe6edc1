import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

export const BRIDGE = 'br-mpls';

/** Open vSwitch in a namespace. Its userspace datapath needs no kernel module, and leaves IP to the kernel. */
export class Ovs {
  constructor(namespace, folder) {
    Object.assign(this, { namespace, folder });
    mkdirSync(folder, { recursive: true });
    Object.assign(namespace.env, { OVS_RUNDIR: folder, OVS_DBDIR: folder, OVS_LOGDIR: folder, OVS_SYSCONFDIR: folder });
  }

  async start(ports) {
    const { namespace, folder } = this;
    await namespace.run('ovsdb-tool', 'create');
    namespace.start('ovsdb-server', `--remote=punix:${join(folder, 'db.sock')}`, '--pidfile');
    const vsctl = (...commands) =>
      namespace.run('ovs-vsctl', '--retry', '--timeout=60', ...commands.join(' -- ').split(' '));
    await vsctl('--no-wait init');
    this.startSwitch();
    await vsctl(
      `add-br ${BRIDGE}`,
      `set bridge ${BRIDGE} datapath_type=netdev fail_mode=secure`,
      // The ports have room for labels on top of this.
      `set interface ${BRIDGE} mtu_request=1500`,
      ...ports.map((port) => `add-port ${BRIDGE} ${port}`),
    );
    namespace.ip('link', 'set', 'dev', BRIDGE, 'up');
  }

  startSwitch() {
    this.daemon = this.namespace.start('ovs-vswitchd', '--disable-system', '--pidfile');
  }

  ofctl(command, ...args) {
    return this.namespace.run('ovs-ofctl', '-O', 'OpenFlow14', command, BRIDGE, ...args);
  }
}
