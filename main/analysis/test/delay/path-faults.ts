// Path-delay faults (Smith, 1985): a path with the direction of its transition at every pin.
import { NODE_AND, NODE_OUTPUT, NO_SITE } from '#core/interface';
import { entryOf } from '../../../design/grouping';
import { NONE } from '../../../design/netlist';
import type { RunContext } from '../../../design/run-context';
import { SENSITIZATIONS, type Sensitization } from '../../../design/two-pattern-tests';
import { withCore } from '../../../engine/core';
import { ONE_LITERAL } from '../../logic/cell-logic';
import type { DelayGraph } from '../../timing/delay-graph';
import type { LaunchPlan } from './launch-plan';
import { tightenBounds } from './path-bounds';
import { PathConditions } from './path-conditions';
import { PathProver } from './path-prover';
import { PathSearch, type FoundPaths, type TimedPath } from './path-search';
import { buildPathSteps, countLongerPaths, type PathSteps, type Step } from './path-steps';
import type { TwoFrameFaults } from './two-frame-faults';

/** Against the budget: a first search that ends on most designs, and the work on better bounds if it does not. */
const FIRST_TRY_SHARE = 0.2;
const TIGHTENING_SHARE = 3;

export interface PathRequest {
  /** How many testable paths are wanted. */
  paths: number;
  /** The weakest test that makes a path testable. */
  sensitization: Sensitization;
  searchSteps: number;
  maxConflicts: number;
}

/** Each testable path is a fault for each sensitization: see `faultOfPath`. */
export interface PathFaults extends TwoFrameFaults, FoundPaths {
  request: PathRequest;
  /** The paths longer than `decidedAboveFs` that have no test. */
  falsePaths: { count: number; isExact: boolean };
  /** The longest path of all, testable or not. */
  longest?: TimedPath;
}

export function faultOfPath(path: number, sensitization: Sensitization): number {
  return SENSITIZATIONS.length * path + SENSITIZATIONS.indexOf(sensitization);
}

function searchPaths(
  plan: LaunchPlan,
  { starts, lastFirst }: PathSteps,
  request: PathRequest,
  { progress }: RunContext,
): FoundPaths {
  const conditions = new PathConditions(plan);
  const literals = new Map<Step, number[]>();
  const reached = new Set<readonly Step[]>([starts]);
  for (const steps of reached) {
    for (const step of steps) {
      literals.set(step, conditions.of(step, request.sensitization));
      reached.add(step.next);
    }
  }
  return withCore(1, (core) => {
    const prover = new PathProver(core, conditions.builder.finish(), request.maxConflicts);
    const newSearch = (): PathSearch => new PathSearch(prover, (step) => literals.get(step) ?? []);
    const { paths, searchSteps } = request;
    const found = newSearch().run(starts, paths, FIRST_TRY_SHARE * searchSteps, false, progress);
    if (!found.isOverBudget) return found;
    tightenBounds(lastFirst, newSearch, TIGHTENING_SHARE * searchSteps, progress);
    return newSearch().run(starts, paths, searchSteps, true, progress);
  });
}

/** The generator is asked for a path's conditions. The grader gets an output that is their AND, stuck at 0. */
function asTwoFrameFaults(plan: LaunchPlan, paths: TimedPath[]): TwoFrameFaults {
  const conditions = new PathConditions(plan);
  const { builder } = conditions;
  const known = SENSITIZATIONS.map(() => new Map<Step, number[]>());
  const byFault = paths.flatMap(({ steps }) =>
    SENSITIZATIONS.map((sensitization, index) => {
      const literals = steps.flatMap((step) =>
        entryOf(known[index], step, () => conditions.of(step, sensitization)),
      );
      return [...new Set(literals)];
    }),
  );
  const each = (value: number): Int32Array => new Int32Array(byFault.length).fill(value);
  const first = new Int32Array(byFault.length + 1);
  byFault.forEach(({ length }, fault) => (first[fault + 1] = first[fault] + length));
  const problem = {
    network: builder.finish(),
    sites: { node: each(NO_SITE), edge: each(NONE), excitedBy: each(ONE_LITERAL) },
    required: { first, literals: Int32Array.from(byFault.flat()) },
  };
  const excitedBy = Int32Array.from(byFault, (literals) => builder.add(NODE_AND, literals));
  for (const literal of excitedBy) builder.add(NODE_OUTPUT, [literal]);
  const sites = { node: excitedBy.map((literal) => literal >> 1), edge: each(NONE), excitedBy };
  return { plan, network: builder.finish(), width: builder.inputNodes.length, sites, problem };
}

function longestPath(starts: readonly Step[]): TimedPath | undefined {
  const steps = [];
  for (let step = starts.at(0); step; step = step.next.at(0)) steps.push(step);
  return steps.length > 0 ? { steps, delayFs: steps[0].longestFs } : undefined;
}

export function listPathFaults(
  plan: LaunchPlan,
  delays: DelayGraph,
  request: PathRequest,
  context: RunContext,
): PathFaults {
  const steps = buildPathSteps(plan.model, delays);
  const longest = longestPath(steps.starts);
  const found = searchPaths(plan, steps, request, context);
  const { count, isExact } = countLongerPaths(steps.starts, found.decidedAboveFs);
  const listed = [...found.testable, ...found.aborted].filter(
    ({ delayFs }) => delayFs > found.decidedAboveFs,
  );
  return {
    ...asTwoFrameFaults(plan, found.testable),
    ...found,
    request,
    falsePaths: { count: Math.max(0, count - listed.length), isExact },
    longest,
  };
}
