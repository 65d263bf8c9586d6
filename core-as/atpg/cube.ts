// A cube that grows a fault at a time. Between faults its state holds input values and what they imply, no more.
import { NODE_INPUT } from '../logic/network';
import { Span } from '../runtime/span';
import { SAT_SATISFIABLE, SAT_UNSATISFIABLE, addSatClause } from '../sat/solver';
import { TRUE_LITERAL } from '../sat/state';
import { FanSearch, prepareSearch, searchByFan } from './fan';
import { Implications, assign, imply, retract } from './implication';
import { FaultMiter, encodeFault, includeNode, resetMiter, solveWithWork } from './miter';
import { Relaxation, findConditions, findInputs } from './relax';
import { FAULT_ABORTED, FAULT_TESTABLE, FAULT_UNTESTABLE, FREE_BIT, TargetFaults } from './targets';

/** Most untestable faults die near their site, which a formula for this much of the cone proves quickly. */
const NEAR_CONE_NODES = 48;
const NEAR_CONE_GROWTH = 12;

/** What one thread works in. */
@unmanaged
export class CubeBuilder {
  faults!: TargetFaults;
  width: i32 = 0;
  /** By column. */
  inputNodes!: Span<i32>;
  fan!: FanSearch;
  miter!: FaultMiter;
  relaxation!: Relaxation;
  /** A pattern or a model, while it is relaxed. */
  witness!: Implications;
  /** How many conditions of a joint cube the solver has. */
  encodedConditions: i32 = 0;
  /** How much of a trail the constants take. */
  constantCount: i32 = 0;
}

function settleFrom(builder: CubeBuilder, position: i32): void {
  const state = builder.fan.state;
  imply(state);
  for (; position < state.trailSize; position++) builder.relaxation.settled[state.trail[position]] = 1;
}

function assignConstants(state: Implications): void {
  retract(state, 0);
  assign(state, TRUE_LITERAL);
  imply(state);
}

export function prepareCubeBuilder(builder: CubeBuilder): void {
  assignConstants(builder.witness);
  assignConstants(builder.fan.state);
  settleFrom(builder, 0);
  builder.constantCount = builder.fan.state.trailSize;
}

export function clearCube(builder: CubeBuilder): void {
  const state = builder.fan.state;
  for (let position = builder.constantCount; position < state.trailSize; position++) {
    builder.relaxation.settled[state.trail[position]] = 0;
  }
  retract(state, builder.constantCount);
  builder.relaxation.conditionCount = 0;
}

/** Adds literals to what every later test must agree with. */
export function settleLiterals(builder: CubeBuilder, literals: Span<i32>, count: i32): void {
  const state = builder.fan.state;
  const position = state.trailSize;
  for (let index = 0; index < count; index++) assign(state, literals[index]);
  settleFrom(builder, position);
  state.unjustifiedCount = 0;
}

export function assignCube(builder: CubeBuilder, state: Implications, cube: Span<u8>): void {
  for (let column = 0; column < builder.width; column++) {
    if (cube[column] != FREE_BIT) assign(state, 2 * builder.inputNodes[column] + (cube[column] ^ 1));
  }
  imply(state);
}

export function loadCube(builder: CubeBuilder, cube: Span<u8>): void {
  clearCube(builder);
  assignCube(builder, builder.fan.state, cube);
  settleFrom(builder, builder.constantCount);
}

/** Gives the cube the inputs of the test that was last found. */
export function adoptTest(builder: CubeBuilder): void {
  settleLiterals(builder, builder.relaxation.needed, builder.relaxation.neededCount);
}

function assignModel(miter: FaultMiter, state: Implications): void {
  for (let index = 0; index < miter.supportSize; index++) {
    const node = miter.support[index];
    if (state.network.kind[node] == NODE_INPUT)
      assign(state, 2 * node + miter.solver.holds[miter.good[2 * node + 1]]);
  }
  imply(state);
}

function solveMiter(miter: FaultMiter, state: Implications, maxConflicts: i32): u8 {
  const answer = solveWithWork(miter, state, 0, maxConflicts);
  if (answer == SAT_SATISFIABLE) return FAULT_TESTABLE;
  return answer == SAT_UNSATISFIABLE ? FAULT_UNTESTABLE : FAULT_ABORTED;
}

function searchBySat(builder: CubeBuilder, fault: i32, maxConflicts: i32): u8 {
  const state = builder.fan.state;
  const miter = builder.miter;
  const settled = builder.relaxation.settled;
  prepareSearch(state, builder.faults, fault);
  for (let near = NEAR_CONE_NODES; near < state.coneSize / 3; near *= NEAR_CONE_GROWTH) {
    resetMiter(miter);
    encodeFault(miter, state, settled, near);
    const nearVerdict = solveMiter(miter, state, maxConflicts);
    if (nearVerdict != FAULT_TESTABLE) return nearVerdict;
  }
  resetMiter(miter);
  encodeFault(miter, state, settled, state.coneSize);
  const verdict = solveMiter(miter, state, maxConflicts);
  if (verdict == FAULT_TESTABLE) assignModel(miter, state);
  return verdict;
}

/**
 * Looks for a test that agrees with the cube, by FAN and then, if `maxConflicts` allows, by SAT. The cube is left
 * as it was; `adoptTest` extends it with the test.
 */
export function findTest(builder: CubeBuilder, fault: i32, maxBacktracks: i32, maxConflicts: i32): u8 {
  const state = builder.fan.state;
  const cubeSize = state.trailSize;
  let verdict = searchByFan(builder.fan, builder.faults, fault, maxBacktracks);
  if (verdict == FAULT_ABORTED && maxConflicts > 0) {
    retract(state, cubeSize);
    verdict = searchBySat(builder, fault, maxConflicts);
  }
  if (verdict == FAULT_TESTABLE) {
    builder.relaxation.conditionCount = 0;
    findConditions(builder.relaxation, state, state);
    findInputs(builder.relaxation, state, 0, true);
  }
  retract(state, cubeSize);
  return verdict;
}

export function writeCube(builder: CubeBuilder, cube: Span<u8>): void {
  const good = builder.fan.state.good;
  for (let column = 0; column < builder.width; column++) {
    const literal = 2 * builder.inputNodes[column];
    cube[column] = good[literal] ? 1 : good[literal + 1] ? 0 : FREE_BIT;
  }
}

/** Writes a full test for a testable fault that contradicts each of `count` patterns; false if it finds none. */
export function findOtherTest(
  builder: CubeBuilder,
  fault: i32,
  patterns: Span<u8>,
  count: i32,
  maxConflicts: i32,
  test: Span<u8>,
): bool {
  const state = builder.fan.state;
  const miter = builder.miter;
  const solver = miter.solver;
  const width = builder.width;
  clearCube(builder);
  prepareSearch(state, builder.faults, fault);
  resetMiter(miter);
  for (let column = 0; column < width; column++) includeNode(miter, builder.inputNodes[column]);
  encodeFault(miter, state, builder.relaxation.settled, state.coneSize);
  retract(state, builder.constantCount);
  for (let index = 0; index < count; index++) {
    let size = 0;
    for (let column = 0; column < width; column++) {
      const bit = patterns[index * width + column];
      if (bit != FREE_BIT) solver.draft[size++] = miter.good[2 * builder.inputNodes[column] + bit];
    }
    addSatClause(solver, solver.draft, size);
  }
  if (solveMiter(miter, state, maxConflicts) != FAULT_TESTABLE) return false;
  for (let column = 0; column < width; column++)
    test[column] = solver.holds[miter.good[2 * builder.inputNodes[column]]];
  return true;
}
