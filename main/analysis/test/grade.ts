import { NOT_DETECTED } from '#core/interface';
import type { Design } from '../../design/netlist';
import { hasUnknownBits, patternCount, type Patterns } from '../../design/patterns';
import type { RunContext } from '../../design/run-context';
import { withCore } from '../../engine/core';
import type { LogicModel } from '../logic/logic-model';
import { uploadPatterns, type PatternRequest } from '../logic/pattern-columns';
import { listStuckAtFaults, type FaultList } from './fault-list';
import { FaultSimulator, affordableThreads } from './fault-simulator';
import { loadPatterns, type Replay } from './tester/load-patterns';
import { setUpTest, type TestSetup } from './tester/setup';

export interface StuckAtGrade {
  /** Collapsed faults. */
  total: number;
  detected: number;
  uncollapsed: { total: number; detected: number };
  patternCount: number;
  /** By collapsed fault: the index of the first pattern that detects it, or `NOT_DETECTED`. */
  firstDetection: Int32Array;
  /** Whether the patterns or the design have an X. */
  withUnknowns: boolean;
  model: LogicModel;
  faults: FaultList;
  setup: TestSetup;
  patterns: Patterns;
  /** How the responses stored with the patterns compare, if there are any. */
  replay?: Replay;
}

/** Finds which stuck-at faults the patterns detect, through the design's scan chains if it has any. */
export function gradeStuckAt(
  design: Design,
  request: PatternRequest,
  context: RunContext,
  assumesFullScan = false,
): StuckAtGrade {
  const setup = setUpTest(design.netlist, assumesFullScan);
  const { model } = setup;
  const { patterns, replay } = loadPatterns(setup, request, context);
  const count = patternCount(patterns);
  const faults = listStuckAtFaults(model);
  const withUnknowns = model.hasUnknowns || hasUnknownBits(patterns);
  const firstDetection = withCore(affordableThreads(model.network, withUnknowns, context.threads), (core) => {
    const simulator = new FaultSimulator(core, model.network, faults.sites, withUnknowns);
    simulator.apply(uploadPatterns(core, patterns, model.inputNodes.length), count, context.progress);
    return simulator.firstDetection.slice();
  });

  const { classOf, representative } = faults;
  const uncollapsed = { total: classOf.length, detected: 0 };
  let detected = 0;
  for (let fault = 0; fault < classOf.length; fault++) {
    if (firstDetection[classOf[fault]] === NOT_DETECTED) continue;
    uncollapsed.detected++;
    if (representative[classOf[fault]] === fault) detected++;
  }
  return {
    total: faults.count,
    detected,
    uncollapsed,
    patternCount: count,
    firstDetection,
    withUnknowns,
    model,
    faults,
    setup,
    patterns,
    replay,
  };
}
