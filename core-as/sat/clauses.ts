// The clause arena. Watch lists are chained through the clauses, so they need no memory of their own.
import { Span } from '../runtime/span';
import {
  CLAUSE_GLUE,
  CLAUSE_LITERALS,
  CLAUSE_NEXT_WATCH,
  CLAUSE_SIZE,
  FIRST_CLAUSE,
  NO_CLAUSE,
  SatSolver,
  assignLiteral,
} from './state';

/** Learnt clauses of no more glue than this are deleted only when the arena is full. */
const LASTING_GLUE = 2;
export const MAX_GLUE = 63;

/** @inline */
function watchClause(solver: SatSolver, clause: i32): void {
  const words = solver.arena.from(clause);
  for (let place = 0; place < 2; place++) {
    const literal = words[CLAUSE_LITERALS + place];
    words[CLAUSE_NEXT_WATCH + place] = solver.firstWatch[literal];
    solver.firstWatch[literal] = 2 * clause + place;
  }
}

/** @inline */
export function hasRoomFor(solver: SatSolver, size: i32): bool {
  return solver.arenaUsed + CLAUSE_LITERALS + size <= solver.arenaWords;
}

/**
 * Where the next clause's literals go.
 * @inline
 */
export function nextLiterals(solver: SatSolver): Span<i32> {
  return solver.arena.from(solver.arenaUsed + CLAUSE_LITERALS);
}

/**
 * Makes a clause of the two or more literals that were written to `nextLiterals`.
 * @inline
 */
export function closeClause(solver: SatSolver, size: i32, glue: i32): i32 {
  const clause = solver.arenaUsed;
  solver.arena[clause + CLAUSE_SIZE] = size;
  solver.arena[clause + CLAUSE_GLUE] = glue;
  solver.arenaUsed += CLAUSE_LITERALS + size;
  watchClause(solver, clause);
  return clause;
}

/** Unit propagation. Returns a clause that has become false, or `NO_CLAUSE`. */
export function propagateUnits(solver: SatSolver): i32 {
  const holds = solver.holds;
  const arena = solver.arena;
  const firstWatch = solver.firstWatch;
  while (solver.propagated < solver.trailSize) {
    const falsified = solver.trail[solver.propagated++] ^ 1;
    solver.propagations++;
    let link = firstWatch.from(falsified);
    for (let watch = link[0]; watch != NO_CLAUSE; watch = link[0]) {
      const clause = watch >> 1;
      const place = watch & 1;
      const literals = arena.from(clause + CLAUSE_LITERALS);
      const next = arena.from(clause + CLAUSE_NEXT_WATCH + place);
      const other = literals[place ^ 1];
      if (holds[other]) {
        link = next;
        continue;
      }
      const size = arena[clause + CLAUSE_SIZE];
      let spare = 2;
      while (spare < size && holds[literals[spare] ^ 1]) spare++;
      if (spare < size) {
        const literal = literals[spare];
        literals[place] = literal;
        literals[spare] = falsified;
        link[0] = next[0];
        next[0] = firstWatch[literal];
        firstWatch[literal] = watch;
      } else {
        if (holds[other ^ 1]) return clause;
        assignLiteral(solver, other, clause);
        link = next;
      }
    }
  }
  return NO_CLAUSE;
}

/** Deletes the half of the learnt clauses with the most glue, the older first. Only for decision level 0. */
export function deleteLearntClauses(solver: SatSolver, sparesLasting: bool): void {
  const arena = solver.arena;
  const countOfGlue = solver.learnt;
  for (let glue = 0; glue <= MAX_GLUE; glue++) countOfGlue[glue] = 0;
  for (let at = FIRST_CLAUSE; at < solver.arenaUsed; at += CLAUSE_LITERALS + arena[at + CLAUSE_SIZE]) {
    countOfGlue[arena[at + CLAUSE_GLUE]]++;
  }
  const lowestCut = sparesLasting ? LASTING_GLUE + 1 : 1;
  let cut = MAX_GLUE;
  let quotaAtCut = (solver.learntCount + 1) >> 1;
  while (cut > lowestCut && countOfGlue[cut] < quotaAtCut) quotaAtCut -= countOfGlue[cut--];

  for (let literal = 0; literal < 2 * solver.variableCount; literal++) solver.firstWatch[literal] = NO_CLAUSE;
  const end = solver.arenaUsed;
  solver.arenaUsed = FIRST_CLAUSE;
  for (let at = FIRST_CLAUSE; at < end;) {
    const size = arena[at + CLAUSE_SIZE];
    const glue = arena[at + CLAUSE_GLUE];
    const literals = arena.from(at + CLAUSE_LITERALS);
    at += CLAUSE_LITERALS + size;
    if (glue > cut || (glue == cut && quotaAtCut-- > 0)) {
      solver.learntCount--;
      continue;
    }
    const moved = nextLiterals(solver);
    for (let index = 0; index < size; index++) moved[index] = literals[index];
    closeClause(solver, size, glue);
  }
}
