/** What to undo, latest last. */
const pending = [];
/** No step takes this long unless something is stuck. */
const PATIENCE_MS = 600_000;

export function defer(undo) {
  pending.push(undo);
}

async function undoTo(length) {
  while (pending.length > length) await pending.pop()();
}

/** Runs some work, and then undoes all that it has deferred. */
export async function withCleanup(work) {
  const { length } = pending;
  try {
    return await work();
  } finally {
    await undoTo(length);
  }
}

/** The promise, or an error that says what never happened. */
export function eventually(what, promise) {
  const { promise: late, reject } = deferred();
  const timer = setTimeout(() => reject(new Error(`gave up waiting for ${what}`)), PATIENCE_MS).unref();
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}

function abort(cause) {
  console.error(cause);
  undoTo(0).finally(() => process.exit(1));
}

for (const event of ['SIGINT', 'SIGTERM', 'uncaughtException']) process.once(event, abort);
