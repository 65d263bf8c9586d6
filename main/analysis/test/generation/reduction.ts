// Static compaction. A fault is essential to a pattern when the set cannot spare that detection. A sweep sets aside
// the patterns with the fewest essential faults and rebuilds each of the others: it keeps only the bits that its own
// essential faults need, and spends the rest on those of the patterns set aside, then on those of any other. A
// pattern that is left with none goes. This joins the essential-fault pruning of Chang and Lin (1995) and the double
// detection of Kajihara and others (1995).
import { LANE_COUNT } from '#core/interface';
import { countBits, type LaneMasks } from './lanes';
import { DistinctPatterns, selectFaults, simulateBestFill, type GenerationRun } from './run';

const NOBODY = -1;
/** A new pattern is simulated only for faults with fewer detections than this to spare, so counts may be too low. */
const WATCHED_SPARES = 2;
const ASIDE_SHARE = 0.1;

/** Calls `visit` for each 64 patterns once they are simulated. */
function inBatches(
  { lanes }: GenerationRun,
  patterns: readonly Uint8Array[],
  faults: Int32Array,
  visit: (first: number, count: number, masks: LaneMasks) => void,
): void {
  for (let first = 0; first < patterns.length; first += LANE_COUNT) {
    const batch = patterns.slice(first, first + LANE_COUNT);
    const masks = lanes.writeAll(batch);
    lanes.simulate(faults);
    visit(first, batch.length, masks);
  }
}

/** Counts detections afresh, and returns by fault the last pattern that detects it. */
function countDetections(
  run: GenerationRun,
  patterns: readonly Uint8Array[],
  faults: Int32Array,
): Int32Array {
  const { detections, detectedIn } = run.lanes;
  const last = new Int32Array(detections.length).fill(NOBODY);
  detections.fill(0);
  inBatches(run, patterns, faults, (first, _, [lowMask, highMask]) => {
    run.progress('Grading patterns', first, patterns.length);
    for (let index = 0; index < faults.length; index++) {
      const fault = faults[index];
      const low = detectedIn[2 * fault] & lowMask;
      const high = detectedIn[2 * fault + 1] & highMask;
      if ((low | high) === 0) continue;
      detections[fault] += countBits(low) + countBits(high);
      last[fault] = first + (high === 0 ? 31 - Math.clz32(low) : 63 - Math.clz32(high));
    }
  });
  return last;
}

/** Calls `visit` with each pattern and the faults that it detects. It may use the lanes. */
function withDetections(
  run: GenerationRun,
  patterns: readonly Uint8Array[],
  faults: Int32Array,
  visit: (index: number, detected: Int32Array) => void,
): void {
  const detected = new Int32Array(faults.length);
  inBatches(run, patterns, faults, (first, count) => {
    const detectedIn = run.lanes.detectedIn.slice();
    for (let lane = 0; lane < count; lane++) {
      let size = 0;
      for (let index = 0; index < faults.length; index++) {
        detected[size] = faults[index];
        size += (detectedIn[2 * faults[index] + (lane >> 5)] >> lane) & 1;
      }
      visit(first + lane, detected.subarray(0, size));
    }
  });
}

export class Reduction {
  /** The faults that the set detects, the most urgent first. */
  private faults: Int32Array;

  constructor(
    private readonly run: GenerationRun,
    public patterns: Uint8Array[],
    ranked: Int32Array,
  ) {
    this.faults = ranked.filter((fault) => run.lanes.detections[fault] > 0);
  }

  /** Drops patterns until each has an essential fault. */
  prune(): void {
    const { lanes, wanted, progress } = this.run;
    const { detections } = lanes;
    this.sortByEssentials();
    const weakestFirst = this.patterns.toReversed();
    const kept: Uint8Array[] = [];
    withDetections(this.run, weakestFirst, this.faults, (index, detected) => {
      progress('Dropping patterns', index, weakestFirst.length);
      if (detected.some((fault) => detections[fault] <= wanted)) kept.push(weakestFirst[index]);
      else for (const fault of detected) detections[fault]--;
    });
    this.patterns = kept.reverse();
  }

  sweep(onProgress: (share: number) => void): void {
    const { run } = this;
    const { search, lanes, plan, wanted, fill } = run;
    const { detections } = lanes;
    this.sortByEssentials();
    const { patterns, faults } = this;
    const firstAside = patterns.length - Math.ceil(ASIDE_SHARE * patterns.length);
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

  /** Puts the patterns with most essential faults first, and the faults of those with fewest. */
  private sortByEssentials(): void {
    const { lanes, wanted } = this.run;
    const owner = countDetections(this.run, this.patterns, this.faults);
    const essentials = new Int32Array(this.patterns.length);
    for (const fault of this.faults) if (lanes.detections[fault] <= wanted) essentials[owner[fault]]++;
    const order = [...this.patterns.keys()].sort((a, b) => essentials[b] - essentials[a]);
    this.patterns = order.map((index) => this.patterns[index]);
    const key = owner.map((pattern, fault) =>
      lanes.detections[fault] <= wanted ? essentials[pattern] : this.faults.length,
    );
    this.faults = Int32Array.from([...this.faults].sort((a, b) => key[a] - key[b]));
  }
}
