// Implication on its own, for a host that grows and shrinks a set of conditions. It uses the builder's spare state.
import { Span } from '../runtime/span';
import { CubeBuilder } from './cube';
import { assign, imply, undoTo } from './implication';

export const ASSUMPTION_REFUTED: i32 = -1;

/** Returns the mark that drops these literals again, or `ASSUMPTION_REFUTED` with the state left as it was. */
export function assumeLiterals(builder: CubeBuilder, literals: Span<i32>, count: i32): i32 {
  const state = builder.witness;
  const mark = state.trailSize;
  let isConsistent = true;
  for (let index = 0; index < count && isConsistent; index++) isConsistent = assign(state, literals[index]);
  isConsistent = isConsistent && imply(state);
  state.unjustifiedCount = 0;
  if (!isConsistent) undoTo(state, mark);
  return isConsistent ? mark : ASSUMPTION_REFUTED;
}

export function dropAssumptions(builder: CubeBuilder, mark: i32): void {
  undoTo(builder.witness, mark);
}
