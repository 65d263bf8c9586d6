export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(
    values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / Math.max(1, values.length - 1),
  );
}

export function ascending(values: readonly number[]): number[] {
  return values.toSorted((a, b) => a - b);
}

/** The item at a share of the way through a sorted list; always one of its items. */
export function atQuantile<T>(sorted: readonly T[], share: number): T {
  return sorted[Math.floor(share * (sorted.length - 1))];
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `size`. */
export function roundStep(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return ([1, 2, 5].find((multiple) => multiple * decade >= size) ?? 10) * decade;
}

/** At most about `count` round, even steps that span `low` to `high`. */
export function roundSteps(low: number, high: number, count: number): number[] {
  const step = roundStep(Math.max((high - low) / count, Math.abs(high) * 1e-4) || 1);
  const first = Math.floor(low / step);
  const length = Math.floor(high / step) + 2 - first;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

const HISTOGRAM_BINS = 40;

/** `sorted` ascends and is not empty. */
export function histogram(sorted: readonly number[]): { binEdges: number[]; counts: number[] } {
  const binEdges = roundSteps(
    sorted[0],
    sorted[sorted.length - 1],
    Math.min(HISTOGRAM_BINS, 8 + 2 * Math.sqrt(sorted.length)),
  );
  const counts = binEdges.slice(1).map(() => 0);
  let bin = 0;
  for (const value of sorted) {
    while (bin < counts.length - 1 && value >= binEdges[bin + 1]) bin++;
    counts[bin]++;
  }
  return { binEdges, counts };
}

const Z_95 = 1.959964;

/** The 95% interval of a proportion (Wilson, 1927). */
export function wilsonInterval(successes: number, trials: number): [low: number, high: number] {
  const centre = successes + Z_95 ** 2 / 2;
  const spread = Z_95 * Math.sqrt((successes * (trials - successes)) / trials + Z_95 ** 2 / 4);
  return [
    Math.max(0, (centre - spread) / (trials + Z_95 ** 2)),
    Math.min(1, (centre + spread) / (trials + Z_95 ** 2)),
  ];
}
