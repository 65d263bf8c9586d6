// The first complete set: cubes by dynamic compaction, filled, simulated, and their faults dropped.
import { FAULT_ABORTED, FAULT_UNTESTABLE, LANE_COUNT } from '#core/interface';
import { fillCube } from './fill';
import { DistinctPatterns, selectFaults, simulateBestFill, type GenerationRun } from './run';
import type { Cube } from './search';

const MOST_CUBES_AT_ONCE = 16;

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

  complete(): void {
    const { search, lanes, plan, wanted, progress } = this.run;
    const { verdict } = search;
    const isLeft = (fault: number): boolean =>
      lanes.detections[fault] < wanted &&
      verdict[fault] !== FAULT_UNTESTABLE &&
      verdict[fault] !== FAULT_ABORTED &&
      !this.isExhausted[fault];
    while ((this.left = selectFaults(this.left, this.left, isLeft)).length > 0) {
      progress('Generating tests', this.ranked.length - this.left.length, this.ranked.length);
      const count = Math.min(
        MOST_CUBES_AT_ONCE,
        2 ** Math.floor(Math.log2(1 + this.left.length / plan.faultsPerCube)),
      );
      const repeated: [fault: number, pattern: Uint8Array][] = [];
      const cubes = search.newCubes(this.left, count, plan.limits);
      for (const [{ firstFault }, lane] of simulateCubes(this.run, cubes, this.left)) {
        if (!lanes.detects(lane, firstFault))
          throw new Error(`The test of fault ${firstFault} fails simulation`);
        const pattern = lanes.read(lane);
        if (this.distinct.has(pattern)) repeated.push([firstFault, pattern]);
        else if (lanes.credit(lane) > 0) this.keep(pattern);
      }
      for (const [fault, pattern] of repeated) if (isLeft(fault)) this.addOtherTest(fault, [pattern]);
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
