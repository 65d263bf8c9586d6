// Ranks stuck-at faults by how well their failures match those of a part.
import { entryOf } from '../../design/grouping';
import type { PatternSet } from '../../design/patterns';
import type { Progress } from '../../design/run-context';
import type { Failure } from '../../formats/patterns/failures';
import type { LogicModel } from '../logic/logic-model';
import { FaultEffects, PATTERNS_PER_WORD } from './fault-effects';
import type { FaultList } from './fault-list';

/** Counts are of failing bits: one pin in one pattern. */
export interface Suspect {
  fault: number;
  /** Failed, and the fault would make it fail. */
  explained: number;
  /** Passed, though the fault would make it fail. */
  mispredicted: number;
  /** The bits in both sets over those in either: 1 for an exact match. */
  score: number;
}

function bitCount(word: number): number {
  let count = 0;
  for (; word !== 0; word &= word - 1) count++;
  return count;
}

/** The faults from which some path leads to a failing pin. */
function faultsBehind(
  { network, outputNodes }: LogicModel,
  { sites }: FaultList,
  failures: Failure[],
): number[] {
  const leadsThere = new Uint8Array(network.nodeCount);
  for (const { column } of failures) leadsThere[outputNodes[column]] = 1;
  for (let node = network.nodeCount - 1; node >= 0; node--) {
    if (!leadsThere[node]) continue;
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++)
      leadsThere[network.fanins[edge] >> 1] = 1;
  }
  return [...sites.node.keys()].filter((fault) => leadsThere[sites.node[fault]]);
}

/** Every fault that explains some failure, best first. */
export function rankSuspects(
  model: LogicModel,
  faults: FaultList,
  patterns: PatternSet,
  failures: Failure[],
  progress: Progress,
): Suspect[] {
  const failingLanes = new Map<number, Map<number, number>>();
  for (const { pattern, column } of failures) {
    const byColumn = entryOf(
      failingLanes,
      Math.floor(pattern / PATTERNS_PER_WORD),
      () => new Map<number, number>(),
    );
    byColumn.set(column, (byColumn.get(column) ?? 0) | (1 << (pattern % PATTERNS_PER_WORD)));
  }
  const effects = new FaultEffects(model, faults.sites);
  const words = Math.ceil(patterns.count / PATTERNS_PER_WORD);
  let suspects = faultsBehind(model, faults, failures).map((fault) => ({
    fault,
    explained: 0,
    mispredicted: 0,
    score: 0,
  }));
  let done = 0;
  const tally = (word: number): void => {
    progress('Simulating suspects', done++, words);
    if (suspects.length === 0) return;
    effects.apply(patterns, word);
    const byColumn = failingLanes.get(word);
    for (const suspect of suspects) {
      effects.simulate(suspect.fault, (column, lanes) => {
        const failed = byColumn?.get(column) ?? 0;
        suspect.explained += bitCount(lanes & failed);
        suspect.mispredicted += bitCount(lanes & ~failed);
      });
    }
  };
  for (const word of failingLanes.keys()) tally(word);
  suspects = suspects.filter(({ explained }) => explained > 0);
  for (let word = 0; word < words; word++) if (!failingLanes.has(word)) tally(word);
  for (const suspect of suspects)
    suspect.score = suspect.explained / (failures.length + suspect.mispredicted);
  return suspects.sort((a, b) => b.score - a.score || b.explained - a.explained || a.fault - b.fault);
}
