import { hash } from 'node:crypto';

/** 66 bits: two versions of one intent never share a revision by chance. */
const REVISION_LENGTH = 11;

/** A short digest of the text that an intent was made from. */
export function revisionOf(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, REVISION_LENGTH);
}
