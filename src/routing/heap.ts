const INITIAL_CAPACITY = 64;

/** A binary min-heap of whole numbers in typed arrays, so that a search allocates nothing once it has grown. */
export class Heap {
  #keys = new Float64Array(INITIAL_CAPACITY);
  #values = new Int32Array(INITIAL_CAPACITY);
  size = 0;

  get lowestKey(): number {
    return this.#keys[0] ?? 0;
  }

  push(key: number, value: number): void {
    if (this.size === this.#keys.length) this.#grow();
    let at = this.size++;
    while (at > 0 && key < (this.#keys[(at - 1) >> 1] ?? 0)) at = this.#fill(at, (at - 1) >> 1);
    this.#keys[at] = key;
    this.#values[at] = value;
  }

  /** The heap must not be empty. */
  pop(): number {
    const keys = this.#keys;
    const lowest = this.#values[0] ?? 0;
    const last = --this.size;
    const key = keys[last] ?? 0;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && (keys[child + 1] ?? 0) < (keys[child] ?? 0)) child++;
      if (key <= (keys[child] ?? 0)) break;
      at = this.#fill(at, child);
    }
    this.#fill(at, last);
    return lowest;
  }

  /** Moves an entry into a hole, and returns the hole that this leaves. */
  #fill(hole: number, from: number): number {
    this.#keys[hole] = this.#keys[from] ?? 0;
    this.#values[hole] = this.#values[from] ?? 0;
    return from;
  }

  #grow(): void {
    const [keys, values] = [this.#keys, this.#values];
    this.#keys = new Float64Array(2 * keys.length);
    this.#values = new Int32Array(2 * values.length);
    this.#keys.set(keys);
    this.#values.set(values);
  }
}
