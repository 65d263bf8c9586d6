// Dynamic compaction that binds no input before it must. The search state holds the conditions of the faults so far
// and what they imply, as in the necessary-assignment method of Wang and Walker (VLSI Test Symposium, 2008), and a
// cube beside it shows one way to meet them. A test that clashes with the cube is not given up: SAT looks for other
// inputs that meet all the conditions at once.
import { Span } from '../runtime/span';
import { addShortClause } from '../sat/gates';
import { SAT_SATISFIABLE } from '../sat/solver';
import { FALSE_LITERAL } from '../sat/state';
import { CubeBuilder, assignCube, clearCube, settleLiterals } from './cube';
import { injectFault, prepareSearch, searchByFan } from './fan';
import { assign, retract } from './implication';
import { encodeGoodCircuit, includeNode, resetMiter, solveWithWork } from './miter';
import { findConditions, findInputs } from './relax';
import { FAULT_TESTABLE, FREE_BIT } from './targets';

function writeNeeded(builder: CubeBuilder, cube: Span<u8>): void {
  const relaxation = builder.relaxation;
  const column = builder.witness.network.column;
  for (let index = 0; index < relaxation.neededCount; index++) {
    cube[column[relaxation.needed[index] >> 1]] = u8(~relaxation.needed[index] & 1);
  }
}

function clashesWithCube(builder: CubeBuilder, cube: Span<u8>): bool {
  const relaxation = builder.relaxation;
  const column = builder.witness.network.column;
  for (let index = 0; index < relaxation.neededCount; index++) {
    if (cube[column[relaxation.needed[index] >> 1]] == u8(relaxation.needed[index] & 1)) return true;
  }
  return false;
}

/** Replaces the cube by as much of the witness as all the conditions need, and clears the witness. */
function relaxWitness(builder: CubeBuilder, cube: Span<u8>): void {
  const witness = builder.witness;
  findInputs(builder.relaxation, witness, 0, false);
  retract(witness, builder.constantCount);
  for (let column = 0; column < builder.width; column++) cube[column] = FREE_BIT;
  writeNeeded(builder, cube);
}

function settleConditions(builder: CubeBuilder, first: i32): void {
  const relaxation = builder.relaxation;
  settleLiterals(builder, relaxation.conditions.from(first), relaxation.conditionCount - first);
}

/** Begins with faults that `cube` detects, and frees the bits of it that they do not need. */
export function beginJointCube(builder: CubeBuilder, cube: Span<u8>, faults: Span<i32>, count: i32): void {
  const state = builder.fan.state;
  const witness = builder.witness;
  const relaxation = builder.relaxation;
  clearCube(builder);
  resetMiter(builder.miter);
  builder.encodedConditions = 0;
  assignCube(builder, witness, cube);
  for (let index = 0; index < count; index++) {
    const settledSize = state.trailSize;
    const first = relaxation.conditionCount;
    prepareSearch(state, builder.faults, faults[index]);
    injectFault(witness, builder.faults, faults[index]);
    findConditions(relaxation, state, witness);
    retract(witness, witness.trailSize);
    retract(state, settledSize);
    settleConditions(builder, first);
  }
  relaxWitness(builder, cube);
}

/** Looks for a new cube that meets the conditions from `first` on as well as the earlier ones. */
function solveConditions(builder: CubeBuilder, cube: Span<u8>, first: i32, maxConflicts: i32): bool {
  const state = builder.fan.state;
  const miter = builder.miter;
  const solver = miter.solver;
  const conditions = builder.relaxation.conditions;
  const count = builder.relaxation.conditionCount;
  for (let index = builder.encodedConditions; index < count; index++)
    includeNode(miter, conditions[index] >> 1);
  encodeGoodCircuit(miter, state, changetype<Span<u8>>(0));
  for (; builder.encodedConditions < first; builder.encodedConditions++) {
    addShortClause(solver, miter.good[conditions[builder.encodedConditions]], FALSE_LITERAL, FALSE_LITERAL);
  }
  for (let index = first; index < count; index++) solver.draft[index - first] = miter.good[conditions[index]];
  if (solveWithWork(miter, state, count - first, maxConflicts) != SAT_SATISFIABLE) return false;
  for (let index = 0; index < miter.supportSize; index++) {
    const literal = 2 * miter.support[index];
    if (solver.holds[miter.good[literal]]) assign(builder.witness, literal);
    else if (solver.holds[miter.good[literal + 1]]) assign(builder.witness, literal + 1);
  }
  state.work += miter.supportSize;
  relaxWitness(builder, cube);
  return true;
}

/** Makes `cube` detect one more fault, if a way is found. */
export function joinFault(
  builder: CubeBuilder,
  cube: Span<u8>,
  fault: i32,
  maxBacktracks: i32,
  maxConflicts: i32,
): void {
  const state = builder.fan.state;
  const relaxation = builder.relaxation;
  const settledSize = state.trailSize;
  const first = relaxation.conditionCount;
  const hasTest = searchByFan(builder.fan, builder.faults, fault, maxBacktracks) == FAULT_TESTABLE;
  if (hasTest) {
    findConditions(relaxation, state, state);
    findInputs(relaxation, state, first, true);
  }
  retract(state, settledSize);
  if (!hasTest) return;
  if (!clashesWithCube(builder, cube)) writeNeeded(builder, cube);
  else if (!solveConditions(builder, cube, first, maxConflicts)) relaxation.conditionCount = first;
  settleConditions(builder, first);
}
