import type { PathReply, PathRequest, Svec } from '../../pcep/index.js';
import type { Found, NoRoute, Placement } from '../../routing/index.js';
import { addressBook } from '../network/address-book.js';
import type { Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import { trace } from '../network/trace.js';
import { toBitsPerSecond } from '../network/wire.js';
import type { Described, LspKind, Search } from '../router-lsps/kind.js';
import type { RouterLsps } from '../router-lsps/router-lsps.js';
import { grant, wishOf, type Wish } from '../router-lsps/wish.js';
import { noPathReply, pathReply } from './reply.js';
import { placeShares, placeTogether } from './together.js';

/** A request that has been accepted. */
export interface Asked extends Described {
  readonly entry: PathRequest;
  readonly kind: LspKind;
}

/** Works out the replies to path requests. It reserves nothing: bandwidth counts once the LSP is reported. */
export class Computer {
  constructor(
    private readonly network: Network,
    private readonly routerLsps: RouterLsps,
  ) {}

  alone(asked: Asked): PathReply {
    const { topology } = this.network;
    const wish = this.#wishOf(asked);
    const isBetweenNodes = [wish.query.source, wish.query.destination].every((node) => topology.nodes.has(node));
    if (asked.kind.reply && isBetweenNodes)
      return asked.kind.reply(asked, (entry) => this.#search({ ...asked, entry }));
    const found = grant(topology, wish);
    if (found.found) return this.#reply(asked, [found]);
    const { loadBalancing } = asked.entry.attributes ?? {};
    const shares =
      loadBalancing && found.fault === 'bandwidth'
        ? placeShares(topology, wish, loadBalancing.maxLsps, toBitsPerSecond(loadBalancing.minBytesPerSecond))
        : undefined;
    return shares ? this.#reply(asked, shares) : this.#noPath(asked, found);
  }

  together(set: readonly Asked[], svecs: readonly Svec[]): PathReply[] {
    const { topology } = this.network;
    const wishes = new Map(set.map((asked) => [asked.entry.rp.id, this.#wishOf(asked)]));
    const placed = placeTogether(topology, wishes, svecs);
    return set.map((asked) => {
      const placement = placed instanceof Map && placed.get(asked.entry.rp.id);
      if (placement) {
        const search: Search = (entry) =>
          entry === asked.entry ? { ...placement, found: true, optimal: true } : this.#search({ ...asked, entry });
        return asked.kind.reply?.(asked, search) ?? this.#reply(asked, [placement]);
      }
      // Only a request that has no route even alone is told of a constraint of its own.
      const alone = this.#search(asked);
      return this.#noPath(asked, alone.found ? { ...(placed as NoRoute), fault: 'diversity' } : alone);
    });
  }

  #search(asked: Asked): Found | NoRoute {
    return grant(this.network.topology, this.#wishOf(asked));
  }

  #reply(asked: Asked, placements: readonly Placement[]): PathReply {
    const answers = placements.map((each) => ({ ...each, hops: asked.kind.hops(asked, each, this.network) }));
    return pathReply(asked.entry, answers);
  }

  #noPath({ peer, entry }: Asked, { fault, reason }: NoRoute): PathReply {
    const { log, topology } = this.network;
    log.info({ peer: peer.name, request: entry.rp.id, reason }, 'no path for a request');
    if (fault !== 'unknown-source') return noPathReply(entry, fault);
    const unknownDestination = !addressBook(topology).at(entry.endpoints.destination);
    return noPathReply(entry, fault, { unknownSource: true, unknownDestination });
  }

  #wishOf(asked: Asked): Wish {
    const book = addressBook(this.network.topology);
    const { endpoints } = asked.entry;
    const ends = { source: book.nameAt(endpoints.source), destination: book.nameAt(endpoints.destination) };
    return wishOf(this.network, asked.kind, asked, ends, this.#heldBy(asked, ends.source, ends.destination));
  }

  /** What the LSP has now, which must not count against its new route (RFC 5440 §7.7, RFC 5521 §2.1.1). */
  #heldBy(asked: Asked, source: string, destination: string): readonly Claim[] {
    const { topology, ledger } = this.network;
    const { rp, lsp, rro: { hops = [] } = {}, attributes: { existingBandwidth, bandwidth, xro } = {} } = asked.entry;
    const reported = lsp && asked.peer.lsps.byId.get(lsp.plspId);
    if (reported) return this.routerLsps.claimsOf(reported);
    const path = (rp.reoptimization ?? xro?.fail) && trace(topology, source, hops, destination);
    if (!path) return [];
    const amount = toBitsPerSecond((existingBandwidth ?? bandwidth)?.bytesPerSecond ?? 0);
    // A stateless router's LSP was never counted, and what was not taken cannot be given back.
    return asked.kind
      .held(asked, path, hops, amount, this.network)
      .filter((claim) => claim.kind !== 'bandwidth' || ledger.reserved(claim.link, claim.from) >= claim.amount);
  }
}
