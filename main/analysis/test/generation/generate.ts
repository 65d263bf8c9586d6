// Test generation for any logic network.
//
//     const { patterns, status } = generateTests({ network, sites, required }, { effort: 'normal' }, context);
//
// A fault flips one line (`sites`, as for fault simulation) and is detected when an output is known both with and
// without it, and differs. `required` adds literals that the good circuit must make true as well. For a transition
// fault, `network` holds two time frames, the site is the stuck-at fault in the second, and the line's old value in the
// first is required. For a path, the site is `NO_SITE` and the values along it and beside it are required.
// The X node is never assigned, so `FAULT_UNTESTABLE` means that no pattern gives a definite detection.
import { FAULT_ABORTED, FAULT_TESTABLE, FAULT_UNTESTABLE, FREE_BIT } from '#core/interface';
import type { PatternSet } from '../../../design/patterns';
import type { RunContext } from '../../../design/run-context';
import { withCore } from '../../../engine/core';
import { affordableSearchThreads } from './builders';
import { coverFaults } from './covering';
import { countDetections } from './detections';
import { planFor, type Effort } from './effort';
import type { Fill } from './fill';
import { LaneSimulator } from './lanes';
import { uploadProblem, type TestProblem } from './problem';
import { rankFaults } from './ranking';
import { reducePatterns } from './reduction';
import { type GenerationRun } from './run';
import { TestSearch } from './search';

export interface GenerationOptions {
  /** Normal by default. It changes how many patterns there are, never which faults are detected. */
  effort?: Effort;
  /** Random by default. */
  fill?: Fill;
  /** How many different patterns should detect each fault; 1 by default. */
  nDetect?: number;
  /** The SAT conflicts after which a fault is aborted. */
  maxConflicts?: number;
}

export interface GeneratedTests {
  patterns: PatternSet;
  /** By fault: `FAULT_TESTABLE` if simulation of `patterns` detects it, else `FAULT_UNTESTABLE` or `FAULT_ABORTED`. */
  status: Uint8Array;
  /** By fault: the first pattern that detects it, or `NOT_DETECTED`. */
  firstDetection: Int32Array;
  /** By fault: how many patterns detect it, counted up to `nDetect`. */
  detections: Int32Array;
}

function packBytes(patterns: readonly Uint8Array[], width: number): PatternSet {
  const wordsPerColumn = Math.ceil(patterns.length / 32);
  const set: PatternSet = {
    width,
    count: patterns.length,
    wordsPerColumn,
    ones: new Uint32Array(width * wordsPerColumn),
  };
  patterns.forEach((pattern, index) => {
    for (let column = 0, word = index >> 5; column < width; column++, word += wordsPerColumn) {
      if (pattern[column] !== FREE_BIT) set.ones[word] |= pattern[column] << index;
      else (set.unknowns ??= new Uint32Array(set.ones.length))[word] |= 1 << index;
    }
  });
  return set;
}

/** Simulates the final set against every fault, whatever the search said of it. */
function gradeFinalSet(
  run: GenerationRun,
  patterns: readonly Uint8Array[],
  faults: Int32Array,
): Omit<GeneratedTests, 'patterns'> {
  const { search, lanes, wanted } = run;
  const firstDetection = countDetections(run, patterns, faults, wanted);
  const detections = lanes.detections.map((count) => Math.min(count, wanted));
  const status = search.verdict.map((verdict, fault) => {
    const isDetected = detections[fault] > 0;
    if (verdict === FAULT_ABORTED) return isDetected ? FAULT_TESTABLE : verdict;
    if (isDetected === (verdict === FAULT_UNTESTABLE))
      throw new Error(`Search and simulation disagree on fault ${fault}`);
    return isDetected ? FAULT_TESTABLE : verdict;
  });
  return { status, firstDetection, detections };
}

/** The result depends on the problem, the options and the seed, and never on the number of threads. */
export function generateTests(
  problem: TestProblem,
  { effort = 'normal', fill = 'random', nDetect = 1, maxConflicts }: GenerationOptions,
  { seed, threads, progress }: RunContext,
): GeneratedTests {
  return withCore(affordableSearchThreads(problem.network, threads), (core) => {
    const uploaded = uploadProblem(core, problem);
    const plan = planFor(effort, uploaded.nodeCount);
    const search = new TestSearch(core, uploaded, problem.network, maxConflicts);
    const lanes = new LaneSimulator(core, uploaded, nDetect, seed);
    const run: GenerationRun = { search, lanes, plan, fill, wanted: nDetect, progress };
    const ranked = rankFaults(run, problem.sites);
    const patterns = reducePatterns(run, coverFaults(run, ranked), ranked);
    return { patterns: packBytes(patterns, uploaded.width), ...gradeFinalSet(run, patterns, ranked) };
  });
}
