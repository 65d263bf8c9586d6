// Hard faults go first: their tests leave few bits free, and detect most of the easy ones on the way.
import { FAULT_TESTABLE, LANE_COUNT, NO_SITE } from '#core/interface';
import type { FaultSites } from '../fault-list';
import { countBits } from './lanes';
import { selectFaults, type GenerationRun } from './run';

/** After so many detections by random patterns, a fault's rate is known well enough. */
const ENOUGH_HITS = 8;

/** By fault: the share of random patterns that detect it. */
function probe({ search, lanes, plan, progress }: GenerationRun, faults: Int32Array): Float32Array {
  const hits = new Int32Array(faults.length);
  const rate = new Float32Array(faults.length);
  let left: Int32Array = faults.slice();
  for (let batch = 1; batch <= plan.probes && left.length > 0; batch++) {
    progress('Ranking faults', batch, plan.probes);
    lanes.fillAtRandom(0, LANE_COUNT);
    lanes.simulate(left);
    left = selectFaults(left, left, (fault) => {
      hits[fault] += countBits(lanes.detectedIn[2 * fault]) + countBits(lanes.detectedIn[2 * fault + 1]);
      rate[fault] = hits[fault] / (batch * LANE_COUNT);
      if (hits[fault] > 0) search.verdict[fault] = FAULT_TESTABLE;
      return hits[fault] < ENOUGH_HITS;
    });
  }
  return rate;
}

/** All faults, hardest first: by their SCOAP cost if no random pattern detects them, else by how few do. */
export function rankFaults(run: GenerationRun, sites: FaultSites): Int32Array {
  const { controlCost, observeCost } = run.search.guide;
  const faults = sites.node.map((_, fault) => fault);
  const hardness = probe(run, faults).map((share, fault) => {
    if (share > 0) return -share;
    const node = sites.node[fault];
    return controlCost[sites.excitedBy[fault]] + (node === NO_SITE ? 0 : observeCost[node]);
  });
  return faults.sort((a, b) => hardness[b] - hardness[a] || a - b);
}
