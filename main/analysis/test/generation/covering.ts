// The first complete set: cubes by dynamic compaction, filled, simulated, and their faults dropped.
import { FAULT_ABORTED, FAULT_UNDECIDED, FAULT_UNTESTABLE, LANE_COUNT } from '#core/interface';
import { countDetections } from './detections';
import { fillCube } from './fill';
import { DistinctPatterns, selectFaults, simulateBestFill, type GenerationRun } from './run';
import type { Cube } from './search';

const MOST_CUBES_AT_ONCE = 16;
const FIRST_CONFLICTS = 100;
const CONFLICT_GROWTH = 100;
/** Hard faults are few and slow, so they are spread over threads. */
const HARD_FAULTS_PER_CUBE = 16;
const CONFLICTS_PER_RANDOM_BATCH = 4;

/** Simulates the cubes side by side, and gives the lane of each one's best filling once it is its turn. */
function* simulateCubes(run: GenerationRun, cubes: Cube[], faults: Int32Array): Generator<[Cube, number]> {
  const { lanes, fill } = run;
  if (cubes.length === 1) {
    yield [cubes[0], simulateBestFill(run, cubes[0].bits, faults)];
    return;
  }
  const share = fill === 'random' ? Math.floor(LANE_COUNT / cubes.length) : 1;
  cubes.forEach(({ bits }, index) => {
    if (fill === 'random') lanes.fillAtRandom(index * share, share, bits);
    else lanes.write(index, fillCube(bits, fill));
  });
  lanes.simulate(faults);
  for (const [index, cube] of cubes.entries()) yield [cube, lanes.bestLane(index * share, share)];
}

class Covering {
  readonly patterns: Uint8Array[] = [];
  private readonly distinct: DistinctPatterns;
  /** By fault: whether it has no test beyond those in the set. */
  private readonly isExhausted: Uint8Array;
  private left: Int32Array;

  constructor(
    private readonly run: GenerationRun,
    private readonly ranked: Int32Array,
  ) {
    this.distinct = new DistinctPatterns(run.wanted);
    this.isExhausted = new Uint8Array(run.lanes.detections.length);
    this.left = ranked.slice();
  }

  /**
   * A fault that SAT finds hard is put off, since other patterns often detect it by chance. Each round tries random
   * patterns on what was put off, and then allows more conflicts.
   */
  complete(): void {
    const { search, plan, wanted } = this.run;
    let [conflicts, faultsPerCube] = [FIRST_CONFLICTS, plan.faultsPerCube];
    for (; ; conflicts *= CONFLICT_GROWTH, faultsPerCube = HARD_FAULTS_PER_CUBE) {
      this.coverByCubes(Math.min(conflicts, search.maxConflicts), faultsPerCube);
      const putOff = this.ranked.filter((fault) => search.verdict[fault] === FAULT_ABORTED);
      if (putOff.length === 0) return;
      countDetections(this.run, this.patterns, putOff, wanted);
      if (conflicts >= search.maxConflicts) return;
      for (const fault of putOff) search.verdict[fault] = FAULT_UNDECIDED;
      this.left = putOff;
      this.coverAtRandom(conflicts / CONFLICTS_PER_RANDOM_BATCH);
    }
  }

  /** Drops the faults that need no more work, and tells whether any are left. */
  private hasFaultsLeft(): boolean {
    this.left = selectFaults(this.left, this.left, this.isLeft);
    this.run.progress('Generating tests', this.ranked.length - this.left.length, this.ranked.length);
    return this.left.length > 0;
  }

  private readonly isLeft = (fault: number): boolean => {
    const { search, lanes, wanted } = this.run;
    const verdict = search.verdict[fault];
    return (
      lanes.detections[fault] < wanted &&
      verdict !== FAULT_UNTESTABLE &&
      verdict !== FAULT_ABORTED &&
      !this.isExhausted[fault]
    );
  };

  private coverByCubes(maxConflicts: number, faultsPerCube: number): void {
    const { search, lanes, plan } = this.run;
    while (this.hasFaultsLeft()) {
      const count = Math.min(
        MOST_CUBES_AT_ONCE,
        2 ** Math.floor(Math.log2(1 + this.left.length / faultsPerCube)),
      );
      const cubes = search.newCubes(this.left, count, plan.limits, maxConflicts);
      if (cubes.length === 0) continue;
      const repeated: [fault: number, pattern: Uint8Array][] = [];
      for (const [{ firstFault }, lane] of simulateCubes(this.run, cubes, this.left)) {
        if (!lanes.detects(lane, firstFault))
          throw new Error(`The test of fault ${firstFault} fails simulation`);
        const pattern = lanes.read(lane);
        if (this.distinct.has(pattern)) repeated.push([firstFault, pattern]);
        else if (lanes.credit(lane) > 0) this.keep(pattern);
      }
      for (const [fault, pattern] of repeated) if (this.isLeft(fault)) this.addOtherTest(fault, [pattern]);
    }
  }

  /** Ends after `patience` batches in a row that gain nothing. Other fills than random leave no bit to chance. */
  private coverAtRandom(patience: number): void {
    const { lanes, fill } = this.run;
    for (let idle = 0; fill === 'random' && idle < patience && this.hasFaultsLeft(); idle++) {
      lanes.fillAtRandom(0, LANE_COUNT);
      lanes.simulate(this.left);
      for (;;) {
        const lane = lanes.bestLane(0, LANE_COUNT);
        const pattern = lanes.read(lane);
        if (this.distinct.has(pattern) || lanes.credit(lane) === 0) break;
        this.keep(pattern);
        idle = 0;
      }
    }
  }

  private keep(pattern: Uint8Array): void {
    this.distinct.add(pattern);
    this.patterns.push(pattern);
  }

  /** For a fault whose test came out the same as one in the set. */
  private addOtherTest(fault: number, avoided: Uint8Array[]): void {
    const { search, lanes } = this.run;
    for (let test; (test = search.otherTest(fault, avoided)); avoided.push(test)) {
      if (this.distinct.has(test)) continue;
      lanes.write(0, test);
      lanes.simulate(this.left);
      lanes.credit(0);
      this.keep(test);
      return;
    }
    this.isExhausted[fault] = 1;
  }
}

export function coverFaults(run: GenerationRun, ranked: Int32Array): Uint8Array[] {
  const covering = new Covering(run, ranked);
  covering.complete();
  return covering.patterns;
}
