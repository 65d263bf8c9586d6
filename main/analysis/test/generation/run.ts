// What the stages of one run of test generation share.
import { LANE_COUNT } from '#core/interface';
import type { Progress } from '../../../design/run-context';
import type { EffortPlan } from './effort';
import { fillCube, type Fill } from './fill';
import type { LaneSimulator } from './lanes';
import type { TestSearch } from './search';

export interface GenerationRun {
  search: TestSearch;
  lanes: LaneSimulator;
  plan: EffortPlan;
  fill: Fill;
  /** How many different patterns should detect each fault. */
  wanted: number;
  progress: Progress;
}

/** Writes those of `faults` that pass to `target`, which may be the same array, and returns that part of it. */
export function selectFaults(
  faults: Int32Array,
  target: Int32Array,
  passes: (fault: number) => boolean,
): Int32Array {
  let count = 0;
  for (let index = 0; index < faults.length; index++)
    if (passes(faults[index])) target[count++] = faults[index];
  return target.subarray(0, count);
}

/** Fills one cube and simulates it; returns the lane of the best filling. That begins from `start`, if given. */
export function simulateBestFill(
  { lanes, plan, fill }: GenerationRun,
  cube: Uint8Array,
  faults: Int32Array,
  start?: Uint8Array,
): number {
  if (fill !== 'random') {
    lanes.write(0, fillCube(cube, fill));
    lanes.simulate(faults);
    return 0;
  }
  let lane = 0;
  for (let round = 0; round <= plan.refills; round++) {
    const near = round === 0 ? start : lanes.read(lane);
    if (near) lanes.fillNear(cube, near);
    else lanes.fillAtRandom(0, LANE_COUNT, cube);
    lanes.simulate(faults);
    lane = lanes.bestLane(0, LANE_COUNT);
  }
  return lane;
}

/** Tells repeated patterns, which matter only where a fault is to be detected more than once. */
export class DistinctPatterns {
  private readonly keys = new Set<string>();

  constructor(private readonly wanted: number) {}

  has(pattern: Uint8Array): boolean {
    return this.wanted > 1 && this.keys.has(Buffer.from(pattern).toString('latin1'));
  }

  add(pattern: Uint8Array): void {
    if (this.wanted > 1) this.keys.add(Buffer.from(pattern).toString('latin1'));
  }
}
