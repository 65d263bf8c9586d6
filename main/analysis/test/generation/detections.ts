// Simulation of a whole set, 64 patterns at a time.
import { LANE_COUNT, NOT_DETECTED } from '#core/interface';
import { countBits } from './lanes';
import { selectFaults, type GenerationRun } from './run';

/**
 * Counts the lanes' `detections` afresh, dropping a fault once it has `enough`. Returns by fault the first pattern
 * that detects it, or `NOT_DETECTED`.
 */
export function countDetections(
  { lanes, progress }: GenerationRun,
  patterns: readonly Uint8Array[],
  faults: Int32Array,
  enough: number,
): Int32Array {
  const { detections, detectedIn } = lanes;
  const firstDetection = new Int32Array(detections.length).fill(NOT_DETECTED);
  let left: Int32Array = faults.slice();
  for (let index = 0; index < faults.length; index++) detections[faults[index]] = 0;
  for (let first = 0; first < patterns.length; first += LANE_COUNT) {
    progress('Grading patterns', first, patterns.length);
    const masks = lanes.writeAll(patterns.slice(first, first + LANE_COUNT));
    lanes.simulate(left);
    left = selectFaults(left, left, (fault) => {
      for (let half = 0; half < 2; half++) {
        const word = detectedIn[2 * fault + half] & masks[half];
        if (word === 0) continue;
        if (detections[fault] === 0)
          firstDetection[fault] = first + 32 * half + 31 - Math.clz32(word & -word);
        detections[fault] += countBits(word);
      }
      return detections[fault] < enough;
    });
  }
  return firstDetection;
}

/** Calls `visit` with each pattern and those of `faults` that it detects. It may use the lanes. */
export function withDetections(
  { lanes }: GenerationRun,
  patterns: readonly Uint8Array[],
  faults: Int32Array,
  visit: (index: number, detected: Int32Array) => void,
): void {
  const detected = new Int32Array(faults.length);
  for (let first = 0; first < patterns.length; first += LANE_COUNT) {
    const batch = patterns.slice(first, first + LANE_COUNT);
    lanes.writeAll(batch);
    lanes.simulate(faults);
    const detectedIn = lanes.detectedIn.slice();
    for (let lane = 0; lane < batch.length; lane++) {
      let size = 0;
      for (let index = 0; index < faults.length; index++) {
        detected[size] = faults[index];
        size += (detectedIn[2 * faults[index] + (lane >> 5)] >> lane) & 1;
      }
      visit(first + lane, detected.subarray(0, size));
    }
  }
}
