import { operationalName, setupTypeName, viewLsp, viewPath, type LspView } from '../../engine/peers/lsp-view.js';
import type { ReportedLsp, ReportedPath } from '../../engine/peers/reported-lsp.js';
import type { DataValue } from '../../yang/data.js';
import type { RenderedReportedPath, SpeakerSessionLsp } from '../generated/pcegate-speaker.js';
import { printable, printableSentence } from '../router-text.js';

/** A reported LSP. Its report is decoded only for a leaf that the engine does not index, which a status never is. */
export class LspEntry implements SpeakerSessionLsp {
  readonly [member: string]: DataValue | undefined;
  readonly #lsp: ReportedLsp;
  #decoded: LspView | undefined;

  constructor(lsp: ReportedLsp) {
    this.#lsp = lsp;
  }

  get #view(): LspView {
    return (this.#decoded ??= viewLsp(this.#lsp));
  }

  get 'plsp-id'(): SpeakerSessionLsp['plsp-id'] {
    return this.#lsp.plspId;
  }

  get name(): SpeakerSessionLsp['name'] {
    return this.#lsp.name && printable(this.#lsp.name);
  }

  get delegated(): SpeakerSessionLsp['delegated'] {
    return this.#lsp.delegated;
  }

  get 'pce-initiated'(): SpeakerSessionLsp['pce-initiated'] {
    return this.#lsp.created;
  }

  get 'setup-type'(): SpeakerSessionLsp['setup-type'] {
    return setupTypeName(this.#lsp);
  }

  get 'lsp-id'(): SpeakerSessionLsp['lsp-id'] {
    return this.#lsp.lspId;
  }

  get operational(): SpeakerSessionLsp['operational'] {
    return operationalName(this.#lsp);
  }

  get 'binding-label'(): SpeakerSessionLsp['binding-label'] {
    return this.#lsp.bindingLabels;
  }

  get creator(): SpeakerSessionLsp['creator'] {
    return this.#view.creator && printable(this.#view.creator);
  }

  get administrative(): SpeakerSessionLsp['administrative'] {
    return this.#view.administrative;
  }

  get source(): SpeakerSessionLsp['source'] {
    return this.#view.identifiers?.sender;
  }

  get destination(): SpeakerSessionLsp['destination'] {
    return this.#view.identifiers?.endpoint;
  }

  get 'tunnel-id'(): SpeakerSessionLsp['tunnel-id'] {
    return this.#view.identifiers?.tunnelId;
  }

  get route(): SpeakerSessionLsp['route'] {
    return this.#view.route;
  }

  get 'actual-route'(): SpeakerSessionLsp['actual-route'] {
    return this.#view.actualRoute;
  }

  get bandwidth(): SpeakerSessionLsp['bandwidth'] {
    return this.#view.bandwidth?.toString();
  }

  get 'actual-bandwidth'(): SpeakerSessionLsp['actual-bandwidth'] {
    return this.#view.actualBandwidth?.toString();
  }

  get error(): SpeakerSessionLsp['error'] {
    return this.#view.error;
  }

  get attribute(): SpeakerSessionLsp['attribute'] {
    return this.#view.attributes.map((text) => printableSentence(text) ?? '');
  }

  get 'other-path'(): SpeakerSessionLsp['other-path'] {
    return this.#lsp.otherPaths?.map(renderOtherPath);
  }
}

function renderOtherPath(path: ReportedPath): RenderedReportedPath & { 'lsp-id': number } {
  const { operational, route, actualRoute, bandwidth, actualBandwidth } = viewPath(path);
  return {
    'lsp-id': path.lspId ?? 0,
    operational,
    route,
    'actual-route': actualRoute,
    bandwidth: bandwidth?.toString(),
    'actual-bandwidth': actualBandwidth?.toString(),
  };
}
