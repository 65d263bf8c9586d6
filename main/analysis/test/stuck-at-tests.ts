import { FAULT_TESTABLE, FAULT_UNTESTABLE, NOT_DETECTED } from '#core/interface';
import type { Netlist } from '../../design/netlist';
import { hasUnknownBits, type PatternSet } from '../../design/patterns';
import type { RunContext } from '../../design/run-context';
import { withCore } from '../../engine/core';
import { buildLogicModel, type LogicModel } from '../logic/logic-model';
import { uploadPatterns } from '../logic/pattern-columns';
import { listStuckAtFaults, type FaultList } from './fault-list';
import { FaultSimulator } from './fault-simulator';
import { generateTests, type GeneratedTests, type GenerationOptions } from './generation/generate';
import { findObstacles, type Obstacle } from './obstacles';

/** `blocked` is a fault without a test that is not redundant: an X, or a pin that nothing observes, is in its way. */
export type FaultClass = 'detected' | 'untestable' | 'blocked' | 'aborted';

export interface StuckAtTests extends Omit<GeneratedTests, 'status'> {
  model: LogicModel;
  faults: FaultList;
  /** By collapsed fault. */
  classes: FaultClass[];
  /** By blocked fault. */
  obstacles: Map<number, Obstacle>;
}

/** The grader shares no code with the generator's own simulator, so the two check each other. */
function grade(model: LogicModel, faults: FaultList, patterns: PatternSet, context: RunContext): Int32Array {
  return withCore(1, (core) => {
    const withUnknowns = model.hasUnknowns || hasUnknownBits(patterns);
    const simulator = new FaultSimulator(core, model.network, faults.sites, withUnknowns);
    simulator.apply(uploadPatterns(core, patterns, patterns.width), patterns.count, context.progress);
    return simulator.firstDetection.slice();
  });
}

/** A compact test for every stuck-at fault that has one, with flops cut as in full scan. */
export function generateStuckAtTests(
  netlist: Netlist,
  options: GenerationOptions,
  context: RunContext,
): StuckAtTests {
  const model = buildLogicModel(netlist);
  const faults = listStuckAtFaults(model);
  const { status, ...tests } = generateTests(
    { network: model.network, sites: faults.sites },
    options,
    context,
  );
  const firstDetection = grade(model, faults, tests.patterns, context);
  const testless = firstDetection
    .map((_, fault) => fault)
    .filter((fault) => status[fault] === FAULT_UNTESTABLE);
  const obstacles = findObstacles(model, faults, testless, context);
  const classes = Array.from(status, (verdict, fault): FaultClass => {
    if ((firstDetection[fault] !== NOT_DETECTED) !== (verdict === FAULT_TESTABLE))
      throw new Error(`Test generation and fault simulation disagree on fault ${fault}`);
    if (verdict === FAULT_TESTABLE) return 'detected';
    if (verdict !== FAULT_UNTESTABLE) return 'aborted';
    return obstacles.has(fault) ? 'blocked' : 'untestable';
  });
  return { ...tests, firstDetection, model, faults, classes, obstacles };
}
