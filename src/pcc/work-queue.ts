type Task<T> = () => T | Promise<T>;

/** Runs tasks one at a time, in the order they came. */
export class WorkQueue {
  #last: Promise<unknown> = Promise.resolve();
  #size = 0;
  #closed = false;

  constructor(private readonly onFailure: (error: unknown) => void) {}

  /** Tasks that wait or run. */
  get size(): number {
    return this.#size;
  }

  run<T>(task: Task<T>): Promise<T> {
    return this.#add(() => {
      if (this.#closed) throw new Error('the router has shut down');
      return task();
    });
  }

  /** For a task that nobody waits for. */
  post(task: Task<void>): void {
    this.#add(() => (this.#closed ? undefined : task())).catch(this.onFailure);
  }

  /** Drops what waits, and resolves when the task in hand has finished. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#last;
  }

  #add<T>(task: Task<T>): Promise<T> {
    const result = this.#last.then(task);
    const done = (): void => void this.#size--;
    this.#size++;
    this.#last = result.then(done, done);
    return result;
  }
}
