import { ERROR } from '../error-codes.js';
import type { DecodeError } from '../errors.js';
import type { Association } from '../objects/association.js';
import { LABEL_CCI } from '../objects/cci.js';
import type { Endpoints } from '../objects/endpoints.js';
import { LSP, type Lsp } from '../objects/lsp.js';
import { ERO } from '../objects/routes.js';
import { PATH_SETUP_TYPE } from '../objects/shared-tlvs.js';
import { SRP } from '../objects/srp.js';
import { objectEnd } from './cursor.js';
import { missing, type Entry, type Found } from './entry.js';
import { HEADER_BYTES } from './header.js';

/** What the entries of PCRpt, PCUpd and PCInitiate share. */
export interface LspEntry extends Entry {
  readonly lsp: Lsp;
  readonly endpoints?: Endpoints;
  readonly associations?: readonly Association[];
}

/** Where each entry starts, and where the last ends. An entry starts at an SRP, or at an LSP that follows none. */
export function lspEntryBounds(bytes: Uint8Array): number[] {
  const bounds = [HEADER_BYTES];
  let seenSrp = false;
  let pastSrp = false;
  for (let at = HEADER_BYTES; at < bytes.length; at = objectEnd(bytes, at)) {
    const objectClass = bytes[at];
    if (objectClass === SRP.objectClass) {
      if (seenSrp || pastSrp) bounds.push(at);
      seenSrp = true;
      pastSrp = false;
    } else if (objectClass === LSP.objectClass) {
      if (pastSrp) bounds.push(at);
      pastSrp = true;
    } else if (objectClass === ERO.objectClass || objectClass === LABEL_CCI.objectClass) {
      pastSrp = true;
    }
  }
  bounds.push(bytes.length);
  return bounds;
}

/** For an entry with neither a path nor instructions. Its path setup type tells which it should have had. */
export function missingPath(found: Found, offset: number): DecodeError {
  const type = found.srp?.pathSetupType;
  const central = type === PATH_SETUP_TYPE.nativeIp || (type === PATH_SETUP_TYPE.pcecc && !found.endpoints);
  return central ? missing(found, LABEL_CCI, offset, ERROR.cciMissing) : missing(found, ERO, offset, ERROR.eroMissing);
}
