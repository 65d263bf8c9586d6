// Patterns into and out of lanes, and the choice among several fillings of one cube.
import { randomBits, streamKey } from '../runtime/random';
import { Span } from '../runtime/span';
import { LANE_COUNT, LaneJob } from './lanes';
import { FREE_BIT } from './targets';

/** A missing detection is worth so many that would be the first to spare. */
const MISSING_WORTH = 10;

/** @inline */
function laneRange(first: i32, count: i32): u64 {
  return (u64.MAX_VALUE >> (LANE_COUNT - count)) << first;
}

/** @inline */
function setLanes(job: LaneJob, column: i32, lanes: u64, ones: u64, zeros: u64): void {
  job.inputs[2 * column] = (job.inputs[2 * column] & ~lanes) | (ones & lanes);
  job.inputs[2 * column + 1] = (job.inputs[2 * column + 1] & ~lanes) | (zeros & lanes);
}

export function writeLane(job: LaneJob, lane: i32, pattern: Span<u8>): void {
  for (let column = 0; column < job.width; column++) {
    setLanes(job, column, u64(1) << lane, -u64(pattern[column] == 1), -u64(pattern[column] == 0));
  }
}

export function readLane(job: LaneJob, lane: i32, pattern: Span<u8>): void {
  for (let column = 0; column < job.width; column++) {
    const isOne = (job.inputs[2 * column] >> lane) & 1;
    pattern[column] = isOne ? 1 : (job.inputs[2 * column + 1] >> lane) & 1 ? 0 : FREE_BIT;
  }
}

/** Puts a cube in `count` lanes, with its free bits random. */
export function fillAtRandom(
  job: LaneJob,
  first: i32,
  count: i32,
  cube: Span<u8>,
  seed: u32,
  draw: u32,
): void {
  const key = streamKey(seed, draw);
  for (let column = 0; column < job.width; column++) {
    const ones = cube[column] == FREE_BIT ? randomBits(key, column) : -u64(cube[column]);
    setLanes(job, column, laneRange(first, count), ones, ~ones);
  }
}

/**
 * Puts a cube in all lanes, with its free bits from `pattern`: unchanged in lane 0, and with one in 16, 8, 4 and 2
 * flipped in the four quarters of the rest.
 */
export function fillNear(job: LaneJob, cube: Span<u8>, pattern: Span<u8>, seed: u32, draw: u32): void {
  const QUARTERS = 4;
  const key = streamKey(seed, draw);
  for (let column = 0; column < job.width; column++) {
    let flips: u64 = 0;
    if (cube[column] == FREE_BIT) {
      flips = ~u64(1);
      for (let quarter = 0; quarter < QUARTERS; quarter++) {
        const spared = ~(u64.MAX_VALUE >> (quarter * (LANE_COUNT / QUARTERS)));
        flips &= randomBits(key, QUARTERS * column + quarter) | spared;
      }
    }
    const ones = -u64(cube[column] == FREE_BIT ? pattern[column] : cube[column]) ^ flips;
    setLanes(job, column, u64.MAX_VALUE, ones, ~ones);
  }
}

/** How often each fault is detected so far. */
@unmanaged
export class DetectionTally {
  /** How often it should be. */
  wanted: i32 = 0;
  detections!: Span<i32>;
  laneScores!: Span<i32>;
}

/** Of `count` lanes, the one that adds most to the tally. */
export function bestLane(job: LaneJob, tally: DetectionTally, first: i32, count: i32): i32 {
  const range = laneRange(first, count);
  const scores = tally.laneScores;
  for (let lane = first; lane < first + count; lane++) scores[lane] = 0;
  for (let index = 0; index < job.watchedCount; index++) {
    const fault = job.watched[index];
    let lanes = job.detectedIn[fault] & range;
    if (lanes == 0 || lanes == range || tally.detections[fault] > tally.wanted) continue;
    const worth = tally.detections[fault] < tally.wanted ? MISSING_WORTH : 1;
    for (; lanes != 0; lanes &= lanes - 1) scores[i32(ctz(lanes))] += worth;
  }
  let best = first;
  for (let lane = first + 1; lane < first + count; lane++) if (scores[lane] > scores[best]) best = lane;
  return best;
}

/** Adds a lane's detections to the tally, and returns how many of them were missing. */
export function creditLane(job: LaneJob, tally: DetectionTally, lane: i32): i32 {
  let gained = 0;
  for (let index = 0; index < job.watchedCount; index++) {
    const fault = job.watched[index];
    if ((job.detectedIn[fault] >> lane) & 1) gained += i32(tally.detections[fault]++ < tally.wanted);
  }
  return gained;
}
