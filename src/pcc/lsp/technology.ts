import type { ErrorCode, Route } from '../../pcep/index.js';
import type { TunnelPath } from '../data-plane.js';
import type { Item } from '../item.js';
import type { Router } from '../router.js';

/** How an LSP will carry traffic. */
export interface Way {
  readonly path: TunnelPath;
  /** The key of the instruction that the path comes from. */
  readonly carrier?: string;
  readonly rro?: Route;
}

/** What differs between the kinds of LSP that start at a router. The procedures of RFC 8231 and 8281 are shared. */
export interface Technology {
  /** The PCE installs the path hop by hop, and its PCUpd, whatever the ERO, is what starts and stops traffic. */
  readonly centrallyControlled?: boolean;
  /** Each new path has its own LSP ID, and is up before the old one is torn down (RFC 8231 §6.2). */
  readonly signalled?: boolean;
  /** What to say when the data plane fails: to a PCInitiate, and as an LSP error code. */
  readonly failure: { readonly error: ErrorCode; readonly lspError: number };
  /** Undefined if the parameters are unacceptable. Throws a Refusal where the technology has an error of its own. */
  resolve(router: Router, lsp: Item, ero: Route): Way | undefined;
}
