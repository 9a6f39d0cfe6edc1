import { PATH_SETUP_TYPE, type StateReport } from '../../../engine/beneath.js';
import type { LspChange } from '../../../engine/peers/lsp-table.js';
import { operationalName } from '../../../engine/peers/lsp-view.js';
import type { Peer } from '../../../engine/peers/peer.js';
import type { ReportedLsp, ReportedPath } from '../../../engine/peers/reported-lsp.js';
import { KEY_SEPARATOR, KeyedList, type DataObject, type DataValue, type EntryKey } from '../../../yang/data.js';
import { splitKey } from '../../../yang/path.js';
import { printable } from '../../router-text.js';

/** No identity names the two kinds that a controller installs hop by hop, and none at all would mean RSVP. */
const SETUP_TYPES: Partial<Record<number, string>> = {
  [PATH_SETUP_TYPE.rsvpTe]: 'ietf-te-types:path-setup-rsvp',
  [PATH_SETUP_TYPE.sr]: 'ietf-te-types:path-setup-sr',
  [PATH_SETUP_TYPE.pcecc]: 'ietf-te-types:path-setup-static',
  [PATH_SETUP_TYPE.nativeIp]: 'ietf-te-types:path-setup-static',
};

/** In the order of their codes, which start at 1 (RFC 8231 §7.3.3). */
const LSP_ERRORS = ['unknown', 'limit', 'pending', 'unacceptable', 'internal', 'admin', 'preempted', 'rsvp'];
const RESERVED_SRP_IDS = [0, 0xffffffff];

/** Every router's LSPs in one list, with an entry for each path of an LSP. */
export function lspList(peers: ReadonlyMap<string, Peer>): KeyedList {
  return new KeyedList<DataObject>(
    (key) => {
      const [plspId, address = '', lspId] = splitKey(key);
      const lsp = peers.get(address)?.lsps.byId.get(Number(plspId));
      const path = lsp && pathsOf(lsp).find((each) => (each.lspId ?? 0) === Number(lspId));
      return path && new Entry(address, lsp, path);
    },
    function* () {
      for (const { address, lsps } of peers.values()) {
        for (const lsp of lsps.byId.values()) for (const path of pathsOf(lsp)) yield new Entry(address, lsp, path);
      }
    },
  );
}

/** The keys of the entries that the LSP had, and has. */
export function changedKeys({ address }: Peer, { lsp, formerLspIds }: LspChange): EntryKey[] {
  const keyOf = (lspId: number | undefined = 0): EntryKey =>
    `${lsp.plspId}${KEY_SEPARATOR}${address}${KEY_SEPARATOR}${lspId}`;
  const keys = [keyOf(lsp.lspId)];
  for (const { lspId } of lsp.otherPaths ?? []) keys.push(keyOf(lspId));
  for (const lspId of formerLspIds ?? []) keys.push(keyOf(lspId));
  return keys;
}

function pathsOf(lsp: ReportedLsp): ReportedPath[] {
  return [lsp, ...(lsp.otherPaths ?? [])];
}

/** A read that fixes only some keys visits a million of these, so each costs nothing until a leaf is read. */
class Entry implements DataObject {
  readonly [member: string]: DataValue | undefined;
  readonly 'plsp-id': number;
  readonly 'pcc-id': string;
  readonly 'lsp-id': number;
  readonly #lsp: ReportedLsp;
  readonly #path: ReportedPath;
  #decoded: StateReport | undefined;

  constructor(address: string, lsp: ReportedLsp, path: ReportedPath) {
    this['plsp-id'] = lsp.plspId;
    this['pcc-id'] = address;
    this['lsp-id'] = path.lspId ?? 0;
    this.#lsp = lsp;
    this.#path = path;
  }

  get #report(): StateReport {
    return (this.#decoded ??= this.#path.report);
  }

  get source(): string | undefined {
    return this.#report.lsp.identifiers?.sender;
  }

  get destination(): string | undefined {
    return this.#report.lsp.identifiers?.endpoint;
  }

  get 'tunnel-id'(): number | undefined {
    return this.#report.lsp.identifiers?.tunnelId;
  }

  get 'extended-tunnel-id'(): string | undefined {
    return this.#report.lsp.identifiers?.extendedTunnelId;
  }

  get 'admin-state'(): boolean {
    return this.#report.lsp.administrative ?? false;
  }

  get 'operational-state'(): string | undefined {
    return operationalName(this.#path);
  }

  get delegated(): DataObject {
    const srpId = this.#report.srp?.id ?? 0;
    return { ...this.#flag(this.#lsp.delegated), 'srp-id': RESERVED_SRP_IDS.includes(srpId) ? undefined : srpId };
  }

  get initiation(): DataObject {
    return this.#flag(this.#lsp.created);
  }

  get 'symbolic-path-name'(): string | undefined {
    return this.#lsp.name && printable(this.#lsp.name);
  }

  get 'last-error'(): string | undefined {
    const { errorCode } = this.#report.lsp;
    return errorCode ? `ietf-pcep:${LSP_ERRORS[errorCode - 1] ?? 'unknown'}-lsp-error` : undefined;
  }

  get pst(): string | undefined {
    return SETUP_TYPES[this.#lsp.setupType];
  }

  #flag(enabled: boolean): DataObject {
    return { enabled, peer: enabled ? this['pcc-id'] : undefined };
  }
}
