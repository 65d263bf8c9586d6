// Static compaction. A fault is essential to a pattern when the set cannot spare that detection. A sweep sets aside
// the patterns with the fewest essential faults and rebuilds each of the others: it keeps only the bits that its own
// essential faults need, and spends the rest on those of the patterns set aside, then on those of any other. A
// pattern that is left with none goes. This joins the essential-fault pruning of Chang and Lin (1995) and the double
// detection of Kajihara and others (1995).
import { countDetections, withDetections } from './detections';
import { DistinctPatterns, selectFaults, simulateBestFill, type GenerationRun } from './run';

/** A sweep rebuilds every pattern, so a long set gets fewer; the first gain the most. */
const MAX_REBUILT_PATTERNS = 2000;

/** A new pattern is simulated only for faults with fewer detections than this to spare, so counts may be too low. */
const WATCHED_SPARES = 2;

/** The share of the patterns that a sweep sets aside, by turns. */
const ASIDE_SHARES = [0.1, 0.05, 0.2];
/** Sweeps end when the last few together have saved less than this share of the patterns. */
const PATIENCE_SWEEPS = 3;
const WORTHWHILE_SAVING = 0.01;

class Reduction {
  /** The faults that the set detects, the most urgent first. */
  private readonly faults: Int32Array;

  constructor(
    private readonly run: GenerationRun,
    public patterns: Uint8Array[],
    ranked: Int32Array,
  ) {
    this.faults = ranked.filter((fault) => run.lanes.detections[fault] > 0);
  }

  /** Drops patterns until each has an essential fault. */
  prune(): void {
    const { run, patterns, faults } = this;
    const { detections } = run.lanes;
    const { wanted } = run;
    const essentials = this.countEssentials(wanted + 1).byPattern;
    // Only the faults that the essential patterns leave can speak for another.
    countDetections(
      run,
      patterns.filter((_, index) => essentials[index] > 0),
      faults,
      wanted,
    );
    const left = faults.filter((fault) => detections[fault] < wanted);
    const doubtful = patterns.filter((_, index) => essentials[index] === 0);
    const needless = new Set<Uint8Array>();
    withDetections(run, doubtful, left, (_, detected) => detected.forEach((fault) => detections[fault]++));
    withDetections(run, doubtful, left, (index, detected) => {
      if (detected.some((fault) => detections[fault] <= wanted)) return;
      for (const fault of detected) detections[fault]--;
      needless.add(doubtful[index]);
    });
    this.patterns = patterns.filter((pattern) => !needless.has(pattern));
  }

  sweep(asideShare: number, onProgress: (share: number) => void): void {
    const { run } = this;
    const { search, lanes, plan, wanted, fill } = run;
    const { detections } = lanes;
    this.sortByEssentials();
    const { patterns, faults } = this;
    const firstAside = patterns.length - Math.ceil(asideShare * patterns.length);
    withDetections(run, patterns.slice(firstAside), faults, (_, detected) => {
      for (const fault of detected) detections[fault]--;
    });

    const distinct = new DistinctPatterns(wanted);
    for (const pattern of patterns) distinct.add(pattern);
    const [essential, targets, watched] = [0, 1, 2].map(() => new Int32Array(faults.length));
    const isKept = new Uint8Array(detections.length);
    const rebuilt: Uint8Array[] = [];
    withDetections(run, patterns, faults, (index, detected) => {
      onProgress(index / patterns.length);
      if (index < firstAside) for (const fault of detected) detections[fault]--;
      const kept = selectFaults(detected, essential, (fault) => detections[fault] < wanted);
      if (kept.length === 0) return;
      for (const fault of kept) isKept[fault] = 1;
      const missing = selectFaults(faults, targets, (fault) => detections[fault] < wanted && !isKept[fault]);
      const scarce = selectFaults(
        faults,
        targets.subarray(missing.length),
        (fault) => detections[fault] === wanted,
      );
      for (const fault of kept) isKept[fault] = 0;
      const old = patterns[index];
      const cube = search.rebuiltCube(
        old,
        kept,
        targets.subarray(0, missing.length + scarce.length),
        plan.limits,
      );
      const watchedFaults = selectFaults(
        faults,
        watched,
        (fault) => detections[fault] < wanted + WATCHED_SPARES,
      );
      const lane = simulateBestFill(run, cube, watchedFaults, fill === 'random' ? old : undefined);
      const pattern = lanes.read(lane);
      if (distinct.has(pattern)) {
        for (const fault of detected) detections[fault]++;
        rebuilt.push(old);
        return;
      }
      if (!kept.every((fault) => lanes.detects(lane, fault)))
        throw new Error('A rebuilt pattern lost a fault');
      lanes.credit(lane);
      distinct.add(pattern);
      rebuilt.push(pattern);
    });
    this.patterns = rebuilt;
  }

  /** Counts detections afresh, each fault's up to `enough`. An essential fault is put down to its first pattern. */
  private countEssentials(enough: number): { byPattern: Int32Array; owner: Int32Array } {
    const { lanes, wanted } = this.run;
    const owner = countDetections(this.run, this.patterns, this.faults, enough);
    const byPattern = new Int32Array(this.patterns.length);
    for (const fault of this.faults) if (lanes.detections[fault] <= wanted) byPattern[owner[fault]]++;
    return { byPattern, owner };
  }

  /** Puts the patterns with most essential faults first, and the faults of those with fewest. */
  private sortByEssentials(): void {
    const { patterns, faults, run } = this;
    const { byPattern, owner } = this.countEssentials(Infinity);
    this.patterns = [...patterns.keys()]
      .sort((a, b) => byPattern[b] - byPattern[a])
      .map((index) => patterns[index]);
    const urgency = owner.map((pattern, fault) =>
      run.lanes.detections[fault] <= run.wanted ? byPattern[pattern] : faults.length,
    );
    faults.sort((a, b) => urgency[a] - urgency[b]);
  }
}

/** A smaller set that detects what `patterns` do, as often. The lanes must hold their counts. */
export function reducePatterns(run: GenerationRun, patterns: Uint8Array[], ranked: Int32Array): Uint8Array[] {
  const { plan, progress } = run;
  const reduction = new Reduction(run, patterns, ranked);
  const sizes: number[] = [];
  const sweeps = Math.min(plan.sweeps, Math.ceil(MAX_REBUILT_PATTERNS / patterns.length));
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const size = (sizes[sweep] = reduction.patterns.length);
    if (sweep >= PATIENCE_SWEEPS && sizes[sweep - PATIENCE_SWEEPS] - size <= WORTHWHILE_SAVING * size) break;
    reduction.sweep(ASIDE_SHARES[sweep % ASIDE_SHARES.length], (share) =>
      progress('Compacting', sweep + share, sweeps),
    );
  }
  reduction.prune();
  return reduction.patterns;
}
