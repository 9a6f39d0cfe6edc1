import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

const PREFIX = 'pcegate_';

export type Sample = readonly [labels: Readonly<Record<string, string>>, value: number];
type Reading = number | readonly Sample[];

/** Makes metrics that are read from the controller at each scrape, so that it pays nothing between scrapes. */
export class Instruments {
  constructor(private readonly registry: Registry) {}

  gauge(name: string, help: string, read: () => Reading, labelNames: readonly string[] = []): void {
    const gauge = new Gauge({ ...this.#named(name, help), labelNames, collect: (): void => fill(gauge, read()) });
  }

  /** `read` gives totals that never go down. */
  counter(name: string, help: string, read: () => Reading, labelNames: readonly string[] = []): void {
    const counter = new Counter({ ...this.#named(name, help), labelNames, collect: (): void => fill(counter, read()) });
  }

  histogram(name: string, help: string, buckets: number[], labelNames: readonly string[] = []): Histogram {
    return new Histogram({ ...this.#named(name, help), labelNames, buckets });
  }

  #named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: PREFIX + name, help, registers: [this.registry] };
  }
}

function fill(metric: Pick<Counter, 'reset' | 'inc'>, reading: Reading): void {
  metric.reset();
  const samples: readonly Sample[] = typeof reading === 'number' ? [[{}, reading]] : reading;
  for (const [labels, value] of samples) metric.inc(labels, value);
}

export function sumOf<Item>(items: Iterable<Item> | undefined, measure: (item: Item) => number): number {
  let sum = 0;
  for (const item of items ?? []) sum += measure(item);
  return sum;
}
