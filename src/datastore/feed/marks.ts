import type { EntryKey } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';

/** Past this many, one comparison of everything replaces the marks. */
const MAX_MARKS = 250_000;

/** Its levels are in turn members and keys. */
interface Branch {
  marked: boolean;
  next: Map<EntryKey | undefined, Branch> | undefined;
}

/** The places that wait to be compared. A tree finds a repeat in a fraction of the time that hashing a path takes. */
export class Marks {
  /** Oldest first. */
  paths: Path[] = [];
  private readonly root: Branch = { marked: false, next: undefined };

  /** A mark at or under an earlier one adds nothing. */
  add(path: Path): void {
    let branch = this.root;
    for (const { member, key } of path) {
      if (branch.marked) return;
      branch = grow(grow(branch, member), key);
    }
    if (branch.marked) return;
    branch.marked = true;
    if (this.paths.push(path) <= MAX_MARKS) return;
    this.paths = [[]];
    Object.assign(this.root, { marked: true, next: undefined });
  }
}

function grow(branch: Branch, name: EntryKey | undefined): Branch {
  branch.next ??= new Map();
  let next = branch.next.get(name);
  if (!next) branch.next.set(name, (next = { marked: false, next: undefined }));
  return next;
}
