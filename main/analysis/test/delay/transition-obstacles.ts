// Why a transition fault has no test, where that is not the launch's own doing.
import { FAULT_TESTABLE } from '#core/interface';
import { NONE } from '../../../design/netlist';
import type { RunContext } from '../../../design/run-context';
import { withCore } from '../../../engine/core';
import { affordableSearchThreads } from '../generation/builders';
import { uploadProblem, type TestProblem } from '../generation/problem';
import { TestSearch } from '../generation/search';
import { edgesReadingUnknown, findObstacles, hasObstacles, openEdges, type Obstacle } from '../obstacles';
import type { TransitionFaults } from './transition-faults';

const UNKNOWN_LAUNCH: Obstacle = { cause: 'X at launch', name: 'the first cycle' };

/** Splits `tried` by whether `problem` has a test for each. */
function decide(
  problem: TestProblem,
  tried: Int32Array,
  { threads, progress }: RunContext,
): Record<'testable' | 'testless', Int32Array> {
  return withCore(affordableSearchThreads(problem.network, threads), (core) => {
    const search = new TestSearch(core, uploadProblem(core, problem), problem.network);
    search.decide(tried, (done) => progress('Explaining lost faults', done, tried.length));
    const isTestable = (fault: number): boolean => search.verdict[fault] === FAULT_TESTABLE;
    return { testable: tried.filter(isTestable), testless: tried.filter((fault) => !isTestable(fault)) };
  });
}

/** The two frames, with an input in place of each X. */
function withUnknownsSet({ problem: { network, sites, required }, width }: TransitionFaults): TestProblem {
  const { draft, moved, finish } = openEdges(network, edgesReadingUnknown(network), width);
  const excitedBy = sites.excitedBy.map((literal, fault) =>
    sites.edge[fault] === NONE ? moved(literal) : (draft.fanins[sites.edge[fault]] & ~1) | (literal & 1),
  );
  return {
    network: finish(),
    sites: { node: sites.node.map((node) => moved(2 * node) >> 1), edge: sites.edge, excitedBy },
    required: required && { ...required, literals: required.literals.map(moved) },
  };
}

/** A fault is blocked when its stuck-at half is, or when it would have a test if every X could be set. */
export function findTransitionObstacles(
  listed: TransitionFaults,
  testless: Int32Array,
  context: RunContext,
): Map<number, Obstacle> {
  const {
    plan: { model },
    faults,
  } = listed;
  if (testless.length === 0 || !hasObstacles(model)) return new Map();
  const asStuckAt = decide({ network: model.network, sites: faults.sites }, testless, context);
  const obstacles = findObstacles(model, faults, asStuckAt.testless, context);
  if (!model.hasUnknowns || asStuckAt.testable.length === 0) return obstacles;
  for (const fault of decide(withUnknownsSet(listed), asStuckAt.testable, context).testable)
    obstacles.set(fault, UNKNOWN_LAUNCH);
  return obstacles;
}
