// What a solver holds. A literal is twice a variable's number, plus one for its complement. Variable 0 is the
// constant, so literals 0 and 1 are false and true, as in the logic network.
import { Span } from '../runtime/span';

export const FALSE_LITERAL = 0;
export const TRUE_LITERAL = 1;
export const NO_CLAUSE = 0;
export const NOT_IN_HEAP = -1;

// A clause is a run of words in the arena, known by the index of the first. Its first two literals are watched.
export const CLAUSE_SIZE = 0;
/** The decision levels that a learnt clause spanned (Audemard and Simon, IJCAI 2009), or `GIVEN`. */
export const CLAUSE_GLUE = 1;
/** Two words: for each watched literal, the next watch on it. A watch is twice a clause, plus the literal's place. */
export const CLAUSE_NEXT_WATCH = 2;
export const CLAUSE_LITERALS = 4;
export const GIVEN = 0;
export const FIRST_CLAUSE = 1;

@unmanaged
export class SatSolver {
  maxVariables: i32 = 0;
  arenaWords: i32 = 0;
  variableCount: i32 = 0;
  arenaUsed: i32 = 0;
  learntCount: i32 = 0;
  /** The clauses contradict each other, whatever is assumed. */
  isRefuted: bool = false;
  /** A variable or a clause found no room, so nothing can be decided. */
  isFull: bool = false;
  arena!: Span<i32>;

  /** By literal. After a satisfiable call, the model. */
  holds!: Span<u8>;
  firstWatch!: Span<i32>;
  /** By variable. */
  level!: Span<i32>;
  reason!: Span<i32>;
  savedSign!: Span<u8>;
  seen!: Span<u8>;

  trail!: Span<i32>;
  trailSize: i32 = 0;
  propagated: i32 = 0;
  depth: i32 = 0;
  /** Counts up, for a caller that rations work. */
  propagations: i64 = 0;
  /** By level: the size of the trail when the next level began. */
  levelEnd!: Span<i32>;
  levelSeen!: Span<u8>;
  learnt!: Span<i32>;

  activity!: Span<f32>;
  bump: f32 = 0;
  heap!: Span<i32>;
  heapSlot!: Span<i32>;
  heapSize: i32 = 0;
  /** Every variable below it has a value or is in the heap. */
  firstIdle: i32 = 0;

  /** Room for the literals of one clause or gate that a caller is putting together. */
  draft!: Span<i32>;
}

/** @inline */
export function isAssigned(solver: SatSolver, variable: i32): bool {
  return solver.holds.view<u16>()[variable] != 0;
}

/** @inline */
export function assignLiteral(solver: SatSolver, literal: i32, reason: i32): void {
  solver.holds[literal] = 1;
  solver.level[literal >> 1] = solver.depth;
  solver.reason[literal >> 1] = reason;
  solver.trail[solver.trailSize++] = literal;
}
