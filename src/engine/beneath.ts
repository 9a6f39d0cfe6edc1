/** What translate/ needs of the layers beneath the engine. */

export { describeError, MESSAGE_TYPE, PROTECTION_TYPE, slotsInUse } from '../pcep/index.js';
export { measureRoute } from '../routing/index.js';
export type { Capabilities } from '../session/capabilities.js';
export { RateLimit } from '../session/machine/rate-limit.js';
export { StoreError } from '../store/error.js';
export type { Write } from '../store/store.js';
export { PATH_SETUP_TYPE, type StateReport } from '../pcep/index.js';
export { addStatistics, emptyStatistics, type SessionInfo, type SessionStatistics } from '../session/info.js';
export { SETUP_WAIT_MS } from '../session/machine/phase.js';
