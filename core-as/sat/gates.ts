// Gates as clauses (Tseitin). Each function returns the literal of the gate's output, and folds constants.
import { Span } from '../runtime/span';
import { closeClause, hasRoomFor, nextLiterals } from './clauses';
import { addSatClause, addSatVariable } from './solver';
import { FALSE_LITERAL, GIVEN, SatSolver, TRUE_LITERAL } from './state';

/** Pad a shorter clause with `FALSE_LITERAL`. */
export function addShortClause(solver: SatSolver, first: i32, second: i32, third: i32): void {
  const literals = solver.learnt;
  literals[0] = first;
  literals[1] = second;
  literals[2] = third;
  addSatClause(solver, literals, 3);
}

/** Overwrites `inputs`, which needs room for one more. */
export function addAndGate(solver: SatSolver, inputs: Span<i32>, count: i32): i32 {
  let size = 0;
  for (let index = 0; index < count; index++) {
    const literal = inputs[index];
    if (literal == FALSE_LITERAL) return FALSE_LITERAL;
    if (literal != TRUE_LITERAL) inputs[size++] = literal;
  }
  if (size <= 1) return size == 0 ? TRUE_LITERAL : inputs[0];
  const output = addSatVariable(solver);
  for (let index = 0; index < size; index++) {
    const literal = inputs[index];
    inputs[index] = literal ^ 1;
    if (solver.holds.view<u16>()[literal >> 1] != 0 || solver.holds[output ^ 1] || !hasRoomFor(solver, 2)) {
      addShortClause(solver, output ^ 1, literal, FALSE_LITERAL);
      continue;
    }
    // Two distinct variables without values need none of the checks of `addSatClause`.
    const pair = nextLiterals(solver);
    pair[0] = output ^ 1;
    pair[1] = literal;
    closeClause(solver, 2, GIVEN);
  }
  inputs[size] = output;
  addSatClause(solver, inputs, size + 1);
  return output;
}

export function addAndOfTwo(solver: SatSolver, first: i32, second: i32): i32 {
  solver.draft[0] = first;
  solver.draft[1] = second;
  return addAndGate(solver, solver.draft, 2);
}

export function addXorGate(solver: SatSolver, first: i32, second: i32): i32 {
  if (first <= TRUE_LITERAL || second <= TRUE_LITERAL || first >> 1 == second >> 1) return first ^ second;
  const output = addSatVariable(solver);
  addShortClause(solver, output ^ 1, first, second);
  addShortClause(solver, output ^ 1, first ^ 1, second ^ 1);
  addShortClause(solver, output, first ^ 1, second);
  addShortClause(solver, output, first, second ^ 1);
  return output;
}
