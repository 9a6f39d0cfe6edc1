import { onTestFinished } from 'vitest';
import { Namespace as LastingNamespace } from '../../examples/linux-routers/namespace.js';

/** A network namespace that goes, with its programs, when the test finishes. */
export class Namespace extends LastingNamespace {
  constructor(...addresses) {
    super(...addresses);
    onTestFinished(() => this.remove());
  }
}
