/** Large enough to make few writes, and small enough to be rendered without holding up the event loop. */
const CHUNK_LENGTH = 32 * 1024;

export function* inChunks(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
