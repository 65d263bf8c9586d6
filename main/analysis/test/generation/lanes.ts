import { FREE_BIT, LANE_COUNT, type Struct } from '#core/interface';
import type { Core } from '../../../engine/core';
import { addressesOf, createNodeQueue, type UploadedProblem } from './problem';

/** Below this, a second thread would only repeat the good circuit. */
const WATCHED_FAULTS_PER_TASK = 2000;

export type LaneMasks = [low: number, high: number];

export function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Simulates 64 patterns at a time, and keeps count of how often each fault is detected. */
export class LaneSimulator {
  /** By fault. Only `credit` adds to it. */
  readonly detections: Int32Array;

  /** Two words for each fault that was simulated: the lanes that detect it. */
  readonly detectedIn: Int32Array;
  private readonly job: Struct<'LaneJob'>;
  private readonly tally: Struct<'DetectionTally'>;
  private readonly watched: Int32Array;
  private readonly pattern: Uint8Array;
  private draws = 0;

  constructor(
    private readonly core: Core,
    { nodeCount, faultCount, width, network, faults, inputNodes }: UploadedProblem,
    wanted: number,
    private readonly seed: number,
  ) {
    const lanes = (length: number): BigUint64Array => core.allocate(BigUint64Array, length);
    const byNode = (): Int32Array => core.allocate(Int32Array, nodeCount);
    const workspaces = Array.from({ length: core.threads }, () =>
      core.struct('LaneWorkspace', {
        values: lanes(2 * nodeCount),
        queue: createNodeQueue(core, nodeCount),
        changedNodes: byNode(),
        oldValues: lanes(2 * nodeCount),
        flipped: lanes(nodeCount),
        passesTo: byNode(),
        observed: lanes(nodeCount),
        flippedNodes: byNode(),
      }),
    );
    this.pattern = core.allocate(Uint8Array, width);
    this.job = core.struct('LaneJob', {
      network,
      faults,
      width,
      inputNodes,
      inputs: lanes(2 * width),
      watched: (this.watched = core.allocate(Int32Array, faultCount)),
      detectedIn: (this.detectedIn = core.allocate(Int32Array, 2 * faultCount)),
      workspaces: addressesOf(core, workspaces),
    });
    this.tally = core.struct('DetectionTally', {
      wanted,
      detections: (this.detections = core.allocate(Int32Array, faultCount)),

      laneScores: core.allocate(Int32Array, LANE_COUNT),
    });
  }

  write(lane: number, pattern: Uint8Array): void {
    this.pattern.set(pattern);
    this.core.kernels.writeLane(this.job, lane, this.pattern);
  }

  read(lane: number): Uint8Array {
    this.core.kernels.readLane(this.job, lane, this.pattern);
    return this.pattern.slice();
  }

  /** Puts up to 64 patterns in the first lanes. Returns those lanes, as masks for the words of `detectedIn`. */
  writeAll(patterns: readonly Uint8Array[]): LaneMasks {
    patterns.forEach((pattern, lane) => this.write(lane, pattern));
    const firstBits = (count: number): number => (count >= 32 ? -1 : (1 << Math.max(0, count)) - 1);
    return [firstBits(patterns.length), firstBits(patterns.length - 32)];
  }

  /** Without a cube, every bit is random. */
  fillAtRandom(first: number, count: number, cube?: Uint8Array): void {
    if (cube) this.pattern.set(cube);
    else this.pattern.fill(FREE_BIT);
    this.core.kernels.fillAtRandom(this.job, first, count, this.pattern, this.seed, this.draws++);
  }

  /** Fills all lanes with variations of `pattern` that keep to the cube, which must lie in the core. */
  fillNear(cube: Uint8Array, pattern: Uint8Array): void {
    this.pattern.set(pattern);
    this.core.kernels.fillNear(this.job, cube, this.pattern, this.seed, this.draws++);
  }

  /** The faults given are those that `bestLane` and `credit` then look at. */
  simulate(faults: Int32Array): void {
    const taskCount = Math.min(this.core.threads, Math.ceil(faults.length / WATCHED_FAULTS_PER_TASK));
    this.watched.set(faults);
    this.core.update(this.job, { watchedCount: faults.length, taskCount });
    this.core.parallel('simulateLanes', this.job, taskCount);
  }

  detects(lane: number, fault: number): boolean {
    return ((this.detectedIn[2 * fault + (lane >> 5)] >> lane) & 1) !== 0;
  }

  bestLane(first: number, count: number): number {
    return count === 1 ? first : this.core.kernels.bestLane(this.job, this.tally, first, count);
  }

  /** Counts a lane's detections, and returns how many of them were missing. */
  credit(lane: number): number {
    return this.core.kernels.creditLane(this.job, this.tally, lane);
  }
}
