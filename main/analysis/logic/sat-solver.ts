import type { Struct } from '#core/interface';
import type { Core } from '../../engine/core';

/** The solver counts learnt clauses by glue in one of its arrays. */
const FEWEST_VARIABLES = 64;

export interface SatCapacity {
  variables: number;
  /** A clause takes four words and one for each literal. Learnt clauses get what the given ones leave. */
  clauseWords: number;
  /** The most literals that a kernel puts together for one clause or gate. */
  draftLiterals?: number;
}

/**
 * An empty solver of core-as/sat. Variable 0 is taken, so the first from `addSatVariable` has literal 2. A formula
 * past the capacity is `SAT_UNDECIDED`. After `SAT_SATISFIABLE`, `model` has 1 at each true literal.
 */
export function createSatSolver(
  core: Core,
  capacity: SatCapacity,
): { solver: Struct<'SatSolver'>; model: Uint8Array } {
  const maxVariables = Math.max(FEWEST_VARIABLES, capacity.variables + 1);
  const words = (length = maxVariables): Int32Array => core.allocate(Int32Array, length);
  const bytes = (length = maxVariables): Uint8Array => core.allocate(Uint8Array, length);
  const model = bytes(2 * maxVariables);
  const solver = core.struct('SatSolver', {
    maxVariables,
    arenaWords: capacity.clauseWords,
    arena: words(capacity.clauseWords),
    holds: model,
    firstWatch: words(2 * maxVariables),
    level: words(),
    reason: words(),
    savedSign: bytes(),
    seen: bytes(),
    trail: words(),
    // An assumption that already holds takes a level too.
    levelEnd: words(2 * maxVariables),
    levelSeen: bytes(2 * maxVariables),
    learnt: words(),
    activity: core.allocate(Float32Array, maxVariables),
    heap: words(),
    heapSlot: words(),
    draft: words((capacity.draftLiterals ?? 2) + 1),
  });
  core.kernels.resetSat(solver);
  return { solver, model };
}
