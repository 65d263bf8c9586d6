// A CDCL solver in the manner of Eén and Sörensson (SAT 2003). Reset it, add variables and clauses, and solve;
// more may be added between calls, and what was learnt is kept.
import { Span } from '../runtime/span';
import { closeClause, deleteLearntClauses, hasRoomFor, nextLiterals, propagateUnits } from './clauses';
import { analyseConflict, glueOfLearnt } from './learn';
import { NO_VARIABLE, decayActivities, pickVariable, releaseVariable } from './order';
import {
  FALSE_LITERAL,
  FIRST_CLAUSE,
  GIVEN,
  NOT_IN_HEAP,
  NO_CLAUSE,
  SatSolver,
  TRUE_LITERAL,
  assignLiteral,
} from './state';

export const SAT_UNDECIDED: i32 = 0;
export const SAT_SATISFIABLE: i32 = 1;
export const SAT_UNSATISFIABLE: i32 = 2;

const CONFLICTS_PER_RESTART = 64;
const FIRST_LEARNT_LIMIT = 2000;
const LEARNT_LIMIT_STEP = 300;

/** Returns the new variable's plain literal. The solver tries it false first. */
export function addSatVariable(solver: SatSolver): i32 {
  if (solver.variableCount == solver.maxVariables) {
    solver.isFull = true;
    return FALSE_LITERAL;
  }
  const variable = solver.variableCount++;
  solver.holds.view<u16>()[variable] = 0;
  solver.firstWatch.view<u64>()[variable] = NO_CLAUSE;
  solver.savedSign[variable] = 1;
  solver.activity[variable] = 0;
  solver.heapSlot[variable] = NOT_IN_HEAP;
  return 2 * variable;
}

/** Forgets all variables and clauses, in constant time. */
export function resetSat(solver: SatSolver): void {
  solver.variableCount = solver.learntCount = solver.heapSize = solver.firstIdle = 0;
  solver.trailSize = solver.propagated = solver.depth = 0;
  solver.arenaUsed = FIRST_CLAUSE;
  solver.isRefuted = solver.isFull = false;
  solver.bump = 1;
  addSatVariable(solver);
  assignLiteral(solver, TRUE_LITERAL, NO_CLAUSE);
}

function backjump(solver: SatSolver, depth: i32): void {
  if (solver.depth <= depth) return;
  const end = solver.levelEnd[depth];
  for (let position = solver.trailSize - 1; position >= end; position--) {
    const literal = solver.trail[position];
    solver.holds[literal] = 0;
    solver.savedSign[literal >> 1] = u8(literal & 1);
    releaseVariable(solver, literal >> 1);
  }
  solver.trailSize = solver.propagated = end;
  solver.depth = depth;
}

/** Literals may repeat or oppose each other. The last model is lost. */
export function addSatClause(solver: SatSolver, literals: Span<i32>, count: i32): void {
  if (solver.depth > 0) backjump(solver, 0);
  if (!hasRoomFor(solver, count)) solver.isFull = true;
  if (solver.isFull) return;
  const kept = nextLiterals(solver);
  const seen = solver.seen;
  let size = 0;
  let isSatisfied = false;
  for (let index = 0; index < count && !isSatisfied; index++) {
    const literal = literals[index];
    const signBit = u8(literal & 1) + 1;
    if (solver.holds[literal ^ 1] || seen[literal >> 1] == signBit) continue;
    isSatisfied = solver.holds[literal] != 0 || seen[literal >> 1] != 0;
    seen[literal >> 1] = signBit;
    kept[size++] = literal;
  }
  for (let index = 0; index < size; index++) seen[kept[index] >> 1] = 0;
  if (isSatisfied) return;
  if (size == 0) solver.isRefuted = true;
  else if (size == 1) assignLiteral(solver, kept[0], NO_CLAUSE);
  else closeClause(solver, size, GIVEN);
}

/** False when there is no room for the clause. */
function learnFrom(solver: SatSolver, conflict: i32): bool {
  const size = analyseConflict(solver, conflict);
  const glue = glueOfLearnt(solver, size);
  const learnt = solver.learnt;
  decayActivities(solver);
  backjump(solver, size == 1 ? 0 : solver.level[learnt[1] >> 1]);
  let reason = NO_CLAUSE;
  if (size > 1) {
    if (!hasRoomFor(solver, size)) return false;
    const literals = nextLiterals(solver);
    for (let index = 0; index < size; index++) literals[index] = learnt[index];
    reason = closeClause(solver, size, glue);
    solver.learntCount++;
  }
  assignLiteral(solver, learnt[0], reason);
  return true;
}

/** Term `index`, from 1, of 1 1 2 1 1 2 4 ... (Luby, Sinclair and Zuckerman, 1993). */
function lubyTerm(index: i32): i32 {
  while (index & (index + 1)) index -= (1 << (31 - clz(index))) - 1;
  return (index + 1) >> 1;
}

/** Decides the clauses under distinct `assumptions`, or gives up after `maxConflicts`. */
export function solveSat(
  solver: SatSolver,
  assumptions: Span<i32>,
  assumptionCount: i32,
  maxConflicts: i32,
): i32 {
  if (solver.isFull) return SAT_UNDECIDED;
  backjump(solver, 0);
  let restarts = 1;
  let untilRestart = CONFLICTS_PER_RESTART;
  let learntLimit = FIRST_LEARNT_LIMIT + (solver.learntCount >> 1);
  while (!solver.isRefuted) {
    const conflict = propagateUnits(solver);
    if (conflict != NO_CLAUSE) {
      if (solver.depth == 0) break;
      untilRestart--;
      if (!learnFrom(solver, conflict)) {
        backjump(solver, 0);
        if (solver.learntCount == 0) return SAT_UNDECIDED;
        deleteLearntClauses(solver, false);
      }
      if (maxConflicts-- <= 0) return SAT_UNDECIDED;
    } else if (untilRestart <= 0) {
      backjump(solver, 0);
      untilRestart = CONFLICTS_PER_RESTART * lubyTerm(++restarts);
      if (solver.learntCount < learntLimit) continue;
      deleteLearntClauses(solver, true);
      learntLimit += LEARNT_LIMIT_STEP;
    } else {
      let literal: i32;
      if (solver.depth < assumptionCount) {
        literal = assumptions[solver.depth];
        if (solver.holds[literal ^ 1]) return SAT_UNSATISFIABLE;
      } else {
        const variable = pickVariable(solver);
        if (variable == NO_VARIABLE) return SAT_SATISFIABLE;
        literal = 2 * variable + solver.savedSign[variable];
      }
      solver.levelEnd[solver.depth++] = solver.trailSize;
      if (!solver.holds[literal]) assignLiteral(solver, literal, NO_CLAUSE);
    }
  }
  solver.isRefuted = true;
  return SAT_UNSATISFIABLE;
}
