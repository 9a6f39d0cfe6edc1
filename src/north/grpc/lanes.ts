/** Lets only so many calls of one connection run at once. The others wait, as many as HTTP/2 admits. */
export class Lanes {
  /** By connection: what starts each call. Those at the front have been started. */
  private readonly lines = new Map<string, (() => void)[]>();

  constructor(private readonly width: number) {}

  /** Calls `start` when there is room. Call the result once the call has gone, started or not. */
  join(connection: string, start: () => void): () => void {
    const line = this.lines.get(connection) ?? [];
    this.lines.set(connection, line);
    if (line.push(start) <= this.width) start();
    return () => {
      const place = line.indexOf(start);
      if (place < 0) return;
      line.splice(place, 1);
      if (line.length === 0) this.lines.delete(connection);
      else if (place < this.width) line[this.width - 1]?.();
    };
  }
}
