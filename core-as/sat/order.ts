// VSIDS (Moskewicz and others, DAC 2001). Only variables that met a conflict enter the heap. The rest are taken in
// the order of their making, which for a circuit decides inputs and leaves the gates to propagation.
import { NOT_IN_HEAP, SatSolver, isAssigned } from './state';

export const NO_VARIABLE = -1;
const DECAY: f32 = 0.95;
const RESCALE_ABOVE: f32 = 1e20;

function siftUp(solver: SatSolver, variable: i32, slot: i32): void {
  const heap = solver.heap;
  const activity = solver.activity[variable];
  while (slot > 0) {
    const parent = heap[(slot - 1) >> 1];
    if (solver.activity[parent] >= activity) break;
    heap[slot] = parent;
    solver.heapSlot[parent] = slot;
    slot = (slot - 1) >> 1;
  }
  heap[slot] = variable;
  solver.heapSlot[variable] = slot;
}

function popMostActive(solver: SatSolver): i32 {
  const heap = solver.heap;
  const activity = solver.activity;
  const top = heap[0];
  const size = --solver.heapSize;
  const last = heap[size];
  let slot = 0;
  for (let child = 1; child < size; child = 2 * slot + 1) {
    if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
    if (activity[last] >= activity[heap[child]]) break;
    heap[slot] = heap[child];
    solver.heapSlot[heap[slot]] = slot;
    slot = child;
  }
  heap[slot] = last;
  solver.heapSlot[last] = slot;
  solver.heapSlot[top] = NOT_IN_HEAP;
  return top;
}

export function bumpVariable(solver: SatSolver, variable: i32): void {
  solver.activity[variable] += solver.bump;
  if (solver.heapSlot[variable] != NOT_IN_HEAP) siftUp(solver, variable, solver.heapSlot[variable]);
}

export function decayActivities(solver: SatSolver): void {
  solver.bump /= DECAY;
  if (solver.bump < RESCALE_ABOVE) return;
  for (let variable = 0; variable < solver.variableCount; variable++)
    solver.activity[variable] /= RESCALE_ABOVE;
  solver.bump /= RESCALE_ABOVE;
}

/**
 * Makes a variable that lost its value a candidate again.
 * @inline
 */
export function releaseVariable(solver: SatSolver, variable: i32): void {
  if (solver.activity[variable] == 0) solver.firstIdle = min(solver.firstIdle, variable);
  else if (solver.heapSlot[variable] == NOT_IN_HEAP) siftUp(solver, variable, solver.heapSize++);
}

export function pickVariable(solver: SatSolver): i32 {
  while (solver.heapSize > 0) {
    const variable = popMostActive(solver);
    if (!isAssigned(solver, variable)) return variable;
  }
  while (solver.firstIdle < solver.variableCount) {
    const variable = solver.firstIdle++;
    if (!isAssigned(solver, variable)) return variable;
  }
  return NO_VARIABLE;
}
