// Delay faults as stuck-at faults of a two-frame network, which the stuck-at engines then generate for and grade.
import { FAULT_TESTABLE, FAULT_UNTESTABLE, NOT_DETECTED } from '#core/interface';
import { hasUnknownBits, patternCount, type Patterns } from '../../../design/patterns';
import type { RunContext } from '../../../design/run-context';
import type { TwoPatternTests } from '../../../design/two-pattern-tests';
import { withCore } from '../../../engine/core';
import type { Network } from '../../logic/network';
import { uploadPatterns } from '../../logic/pattern-columns';
import type { FaultSites } from '../fault-list';
import { FaultSimulator, affordableThreads } from '../fault-simulator';
import { generateTests, type GenerationOptions } from '../generation/generate';
import type { TestProblem } from '../generation/problem';
import type { LaunchPlan } from './launch-plan';
import { completePairs } from './pairs';

export interface TwoFrameFaults {
  plan: LaunchPlan;
  network: Network;
  /** The number of free columns. */
  width: number;
  sites: FaultSites;
  /** The same faults and free columns, as the generator takes them. */
  problem: TestProblem;
}

export type Verdict = 'detected' | 'untestable' | 'aborted';

export interface TwoFrameTests {
  pairs: TwoPatternTests;
  /** These three are by fault. */
  verdicts: Verdict[];
  firstDetection: Int32Array;
  detections: Int32Array;
}

/** By fault: the first test that detects it, or `NOT_DETECTED`. The tests are given by their free columns. */
export function gradeTwoFrames(
  { plan, network, width, sites }: TwoFrameFaults,
  tests: Patterns,
  { threads, progress }: RunContext,
): Int32Array {
  const withUnknowns = plan.model.hasUnknowns || hasUnknownBits(tests);
  return withCore(affordableThreads(network, withUnknowns, threads), (core) => {
    const simulator = new FaultSimulator(core, network, sites, withUnknowns);
    simulator.apply(uploadPatterns(core, tests, width), patternCount(tests), progress);
    return simulator.firstDetection.slice();
  });
}

export function generateTwoFrameTests(
  faults: TwoFrameFaults,
  options: GenerationOptions,
  context: RunContext,
): TwoFrameTests {
  const { plan, problem } = faults;
  const { patterns, status, detections } = generateTests(problem, options, context);
  const firstDetection = gradeTwoFrames(faults, patterns, { ...context, threads: 1 });
  const verdicts = Array.from(status, (verdict, fault): Verdict => {
    if ((firstDetection[fault] !== NOT_DETECTED) !== (verdict === FAULT_TESTABLE))
      throw new Error(`Test generation and fault simulation disagree on delay fault ${fault}`);
    return verdict === FAULT_TESTABLE ? 'detected' : verdict === FAULT_UNTESTABLE ? 'untestable' : 'aborted';
  });
  return { pairs: completePairs(plan, patterns, context), verdicts, firstDetection, detections };
}
