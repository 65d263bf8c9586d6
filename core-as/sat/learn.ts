// Conflict analysis: the clause at the first unique implication point, less the literals that the others imply.
import { MAX_GLUE } from './clauses';
import { bumpVariable } from './order';
import { CLAUSE_LITERALS, CLAUSE_SIZE, NO_CLAUSE, SatSolver } from './state';

/** Whether the rest of the learnt clause makes a variable's literal needless. */
function isImplied(solver: SatSolver, variable: i32): bool {
  const clause = solver.reason[variable];
  if (clause == NO_CLAUSE) return false;
  for (let index = 0; index < solver.arena[clause + CLAUSE_SIZE]; index++) {
    const other = solver.arena[clause + CLAUSE_LITERALS + index] >> 1;
    if (!solver.seen[other] && solver.level[other] > 0) return false;
  }
  return true;
}

function minimise(solver: SatSolver, size: i32): i32 {
  const learnt = solver.learnt;
  let kept = 1;
  for (let index = 1; index < size; index++) {
    const literal = learnt[index];
    if (isImplied(solver, literal >> 1)) continue;
    learnt[index] = learnt[kept];
    learnt[kept++] = literal;
  }
  for (let index = 1; index < size; index++) solver.seen[learnt[index] >> 1] = 0;
  return kept;
}

/** Leaves the clause in `learnt`: first the literal that it forces, then the deepest other. Returns its size. */
export function analyseConflict(solver: SatSolver, clause: i32): i32 {
  const learnt = solver.learnt;
  const seen = solver.seen;
  let size = 1;
  let open = 0;
  let pivot = 0;
  let position = solver.trailSize;
  do {
    const literals = solver.arena.from(clause + CLAUSE_LITERALS);
    for (let index = 0, end = solver.arena[clause + CLAUSE_SIZE]; index < end; index++) {
      const variable = literals[index] >> 1;
      if (variable == pivot || seen[variable] || solver.level[variable] == 0) continue;
      seen[variable] = 1;
      bumpVariable(solver, variable);
      if (solver.level[variable] == solver.depth) open++;
      else learnt[size++] = literals[index];
    }
    do pivot = solver.trail[--position] >> 1;
    while (!seen[pivot]);
    seen[pivot] = 0;
    clause = solver.reason[pivot];
  } while (--open > 0);
  learnt[0] = solver.trail[position] ^ 1;

  size = minimise(solver, size);
  for (let index = 2; index < size; index++) {
    const literal = learnt[index];
    if (solver.level[literal >> 1] <= solver.level[learnt[1] >> 1]) continue;
    learnt[index] = learnt[1];
    learnt[1] = literal;
  }
  return size;
}

export function glueOfLearnt(solver: SatSolver, size: i32): i32 {
  let glue = 0;
  for (let index = 0; index < size; index++) {
    const level = solver.level[solver.learnt[index] >> 1];
    glue += 1 - solver.levelSeen[level];
    solver.levelSeen[level] = 1;
  }
  for (let index = 0; index < size; index++) solver.levelSeen[solver.level[solver.learnt[index] >> 1]] = 0;
  return min(glue, MAX_GLUE);
}
