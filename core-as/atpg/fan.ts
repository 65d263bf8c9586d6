// The FAN algorithm (Fujiwara and Shimono, IEEE Transactions on Computers, 1983), on top of whatever cube the
// state already holds.
import { NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import {
  Backtrace,
  cheaperLiteral,
  easiestControl,
  requestFanins,
  requestPassage,
  traceObjectives,
} from './backtrace';
import { EFFECT_LOST, EFFECT_OBSERVED, Frontier, chooseFrontierGate, sensitiseFrom } from './frontier';
import { BOUND, NO_NODE, STEM } from './guide';
import { Implications, NO_LITERAL, assign, imply, isKnown, openCone, undoTo } from './implication';
import {
  JOURNAL_BACKTRACK,
  JOURNAL_CONFLICT,
  JOURNAL_DECIDE,
  JOURNAL_FRONTIER,
  JOURNAL_JUSTIFY,
  JOURNAL_OBJECTIVE,
  JOURNAL_SENSITISE,
  Journal,
  writeEvent,
} from './journal';
import { FAULT_ABORTED, FAULT_TESTABLE, FAULT_UNTESTABLE, NO_SITE, TargetFaults } from './targets';

// Each step looks at the whole frontier, which is quadratic on a very long path. SAT is not, so FAN's work has a limit.
const WORK_PER_TRY: i64 = 20_000;
const WORK_PER_TRY_AND_NODE: i64 = 4;

@unmanaged
export class FanSearch {
  state!: Implications;
  frontier!: Frontier;
  backtrace!: Backtrace;
  /** The decision stack: for each decision with its other value untried, its literal and the sizes before it. */
  decidedLiteral!: Span<i32>;
  trailBefore!: Span<i32>;
  unjustifiedBefore!: Span<i32>;
  depth: i32 = 0;
  /** Absent unless the search is being explained. */
  journal!: Journal;
}

/** @inline */
function note(search: FanSearch, event: i32, subject: i32): void {
  if (changetype<usize>(search.journal) != 0) writeEvent(search.journal, search.state, event, subject);
}

/**
 * Goes over what any test needs without a look at the cone: the fault excited, its required literals, and its one path
 * to a stem opened. It assigns them or, far more quickly, only looks. False if one of them is false.
 * @inline
 */
function visitNeeds(state: Implications, faults: TargetFaults, fault: i32, assigns: bool): bool {
  const network = state.network;
  const good = state.good;
  const excitedBy = faults.sites.excitedBy[fault];
  if (assigns ? !assign(state, excitedBy) : good[excitedBy ^ 1] != 0) return false;
  for (let index = faults.firstRequired[fault]; index < faults.firstRequired[fault + 1]; index++) {
    if (assigns ? !assign(state, faults.required[index]) : good[faults.required[index] ^ 1] != 0)
      return false;
  }
  let node = faults.sites.node[fault];
  if (node == NO_SITE) return true;
  if (state.guide.observeCost[node] == f32.POSITIVE_INFINITY) return false;
  for (let entry = faults.sites.edge[fault]; ;) {
    if (entry >= 0 && network.kind[node] != NODE_XOR) {
      for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
        const side = network.fanins[edge];
        if (edge != entry && (assigns ? !assign(state, side) : good[side ^ 1] != 0)) return false;
      }
    }
    if (state.guide.traits[node] & STEM || state.guide.dominator[node] == NO_NODE) break;
    state.work++;
    entry = network.fanoutEdges[network.firstFanout[node]];
    node = state.guide.dominator[node];
  }
  return true;
}

/** A quick look: false if the values so far plainly rule out a test. */
export function mayBeTestable(state: Implications, faults: TargetFaults, fault: i32): bool {
  return visitNeeds(state, faults, fault, false);
}

export function injectFault(state: Implications, faults: TargetFaults, fault: i32): void {
  const sites = faults.sites;
  if (sites.node[fault] != NO_SITE)
    openCone(state, sites.node[fault], sites.edge[fault], sites.excitedBy[fault] ^ 1);
}

/** Assigns and implies a fault's needs, and opens its cone. False if there can be no test. */
export function prepareSearch(state: Implications, faults: TargetFaults, fault: i32): bool {
  state.firstNeed = state.trailSize;
  if (!visitNeeds(state, faults, fault, true)) return false;
  state.needsEnd = state.trailSize;
  if (!imply(state)) return false;
  injectFault(state, faults, fault);
  return state.coneSize > 0 || faults.sites.node[fault] == NO_SITE;
}

function isJustified(state: Implications, node: i32): bool {
  const network = state.network;
  const isXor = network.kind[node] == NODE_XOR;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const literal = network.fanins[edge];
    if (isXor ? !isKnown(state.good, literal >> 1) : state.good[literal ^ 1] != 0) return !isXor;
  }
  return isXor;
}

/** Makes objectives of the bound lines that are still unjustified, and returns whether there are any. */
function requestJustification(state: Implications, trace: Backtrace): bool {
  let isNeeded = false;
  state.work += state.unjustifiedCount;
  for (let index = 0; index < state.unjustifiedCount; index++) {
    const node = state.unjustified[index];
    if (!(state.guide.traits[node] & BOUND) || isJustified(state, node)) continue;
    requestFanins(state, trace, 2 * node + state.good[2 * node + 1], 1);
    isNeeded = true;
  }
  return isNeeded;
}

/** The last step. Free lines are the roots of trees, so no choice here can conflict. */
function justifyFreeLines(state: Implications): void {
  const network = state.network;
  for (let index = 0; index < state.unjustifiedCount; index++) {
    const node = state.unjustified[index];
    for (let edge = network.firstFanin[node]; !isJustified(state, node); edge++) {
      const isXor = network.kind[node] == NODE_XOR;
      assign(state, isXor ? cheaperLiteral(state, network.fanins[edge]) : easiestControl(state, node));
      imply(state);
    }
  }
}

/** The next objective of the last backtrace that has no value yet, or `NO_LITERAL`. */
function takeObjective(state: Implications, trace: Backtrace): i32 {
  while (trace.objectiveCount > 0) {
    const literal = trace.objectives[--trace.objectiveCount];
    if (!isKnown(state.good, literal >> 1)) return literal;
  }
  return NO_LITERAL;
}

/**
 * Looks for a test that agrees with the state's values. If it is `FAULT_TESTABLE` the state holds the test, and
 * `FAULT_UNTESTABLE` is a proof. Either way the caller retracts what was assigned.
 */
export function searchByFan(search: FanSearch, faults: TargetFaults, fault: i32, maxBacktracks: i32): u8 {
  const state = search.state;
  const trace = search.backtrace;
  if (!prepareSearch(state, faults, fault)) {
    note(search, JOURNAL_CONFLICT, NO_LITERAL);
    return FAULT_UNTESTABLE;
  }
  const hasSite = faults.sites.node[fault] != NO_SITE;
  let gate = EFFECT_OBSERVED;
  let sensitised = NO_NODE;
  search.depth = trace.objectiveCount = 0;
  const workLimit =
    state.work +
    (i64(maxBacktracks) + 1) * (WORK_PER_TRY + WORK_PER_TRY_AND_NODE * i64(state.network.nodeCount));
  for (;;) {
    if (state.work > workLimit) return FAULT_ABORTED;
    let isConsistent = imply(state);
    if (isConsistent && hasSite && state.hasConeChanged) {
      state.hasConeChanged = false;
      const earlierGate = gate;
      gate = chooseFrontierGate(state, search.frontier);
      if (gate != earlierGate) trace.objectiveCount = 0;
      if (gate != earlierGate && gate >= 0) note(search, JOURNAL_FRONTIER, gate);
      isConsistent = gate != EFFECT_LOST;
      if (gate >= 0 && gate != sensitised && search.frontier.gateCount == 1) {
        sensitised = gate;
        note(search, JOURNAL_SENSITISE, gate);
        isConsistent = sensitiseFrom(state, gate);
        if (isConsistent) continue;
      }
    }

    if (!isConsistent) {
      note(search, JOURNAL_CONFLICT, NO_LITERAL);
      if (search.depth == 0) return FAULT_UNTESTABLE;
      if (maxBacktracks-- == 0) return FAULT_ABORTED;
      const depth = --search.depth;
      undoTo(state, search.trailBefore[depth]);
      state.unjustifiedCount = search.unjustifiedBefore[depth];
      note(search, JOURNAL_BACKTRACK, search.decidedLiteral[depth] ^ 1);
      assign(state, search.decidedLiteral[depth] ^ 1);
      trace.objectiveCount = 0;
      sensitised = NO_NODE;
      continue;
    }

    let literal = takeObjective(state, trace);
    if (literal == NO_LITERAL) {
      if (!requestJustification(state, trace) && gate == EFFECT_OBSERVED) break;
      if (gate >= 0) requestPassage(state, trace, gate);
      traceObjectives(state, trace);
      for (let index = trace.objectiveCount - 1; index >= 0; index--)
        note(search, JOURNAL_OBJECTIVE, trace.objectives[index]);
      literal = takeObjective(state, trace);
      // Every request ended at a source of X.
      if (literal == NO_LITERAL) return FAULT_ABORTED;
    }
    note(search, JOURNAL_DECIDE, literal);
    search.decidedLiteral[search.depth] = literal;
    search.trailBefore[search.depth] = state.trailSize;
    search.unjustifiedBefore[search.depth++] = state.unjustifiedCount;
    assign(state, literal);
  }
  note(search, JOURNAL_JUSTIFY, NO_LITERAL);
  justifyFreeLines(state);
  return FAULT_TESTABLE;
}
