// The inner loops of the interpreter. Each level of `runGateSteps` turns one operator into a constant, so that
// inlining leaves one loop without branches for every opcode.
import { VECTOR_BYTES } from './patterns';
import {
  AND,
  AND_NOT,
  GateStep,
  OPERATOR_BITS,
  OPERATOR_MASK,
  OR,
  PASS,
  PROGRAM_STEP_BYTES,
  SLOT_BYTES,
  XOR,
} from './program';

/** @inline */
function apply(operator: i32, x: v128, y: v128): v128 {
  if (operator == AND) return v128.and(x, y);
  if (operator == AND_NOT) return v128.andnot(x, y);
  return operator == OR ? v128.or(x, y) : v128.xor(x, y);
}

/** @inline */
function runSteps(top: i32, left: i32, right: i32, from: usize, to: usize, slots: usize): void {
  for (let address = from; address < to; address += PROGRAM_STEP_BYTES) {
    const step = changetype<GateStep>(address);
    const a = slots + step.a;
    const b: usize = left == PASS ? 0 : slots + step.b;
    const c = slots + step.c;
    const d: usize = right == PASS ? 0 : slots + step.d;
    const target = slots + step.target;
    let at: usize = 0;
    do {
      let x0 = v128.load(a + at, 0);
      let x1 = v128.load(a + at, 16);
      let x2 = v128.load(a + at, 32);
      let x3 = v128.load(a + at, 48);
      if (left != PASS) {
        x0 = apply(left, x0, v128.load(b + at, 0));
        x1 = apply(left, x1, v128.load(b + at, 16));
        x2 = apply(left, x2, v128.load(b + at, 32));
        x3 = apply(left, x3, v128.load(b + at, 48));
      }
      let y0 = v128.load(c + at, 0);
      let y1 = v128.load(c + at, 16);
      let y2 = v128.load(c + at, 32);
      let y3 = v128.load(c + at, 48);
      if (right != PASS) {
        y0 = apply(right, y0, v128.load(d + at, 0));
        y1 = apply(right, y1, v128.load(d + at, 16));
        y2 = apply(right, y2, v128.load(d + at, 32));
        y3 = apply(right, y3, v128.load(d + at, 48));
      }
      v128.store(target + at, apply(top, x0, y0), 0);
      v128.store(target + at, apply(top, x1, y1), 16);
      v128.store(target + at, apply(top, x2, y2), 32);
      v128.store(target + at, apply(top, x3, y3), 48);
      at += 4 * VECTOR_BYTES;
    } while (at < SLOT_BYTES);
  }
}

/** @inline */
function fixRight(top: i32, left: i32, opcode: i32, from: usize, to: usize, slots: usize): void {
  const right = opcode & OPERATOR_MASK;
  if (right == PASS) runSteps(top, left, PASS, from, to, slots);
  else if (right == AND) runSteps(top, left, AND, from, to, slots);
  else if (right == AND_NOT) runSteps(top, left, AND_NOT, from, to, slots);
  else runSteps(top, left, OR, from, to, slots);
}

/** @inline */
function fixLeft(top: i32, opcode: i32, from: usize, to: usize, slots: usize): void {
  const left = (opcode >> OPERATOR_BITS) & OPERATOR_MASK;
  if (left == PASS) fixRight(top, PASS, opcode, from, to, slots);
  else if (left == AND) fixRight(top, AND, opcode, from, to, slots);
  else if (left == AND_NOT) fixRight(top, AND_NOT, opcode, from, to, slots);
  else fixRight(top, OR, opcode, from, to, slots);
}

/** Runs the steps between two addresses, which all have `opcode`. */
export function runGateSteps(opcode: i32, from: usize, to: usize, slots: usize): void {
  const top = opcode >> (2 * OPERATOR_BITS);
  if (top == AND) fixLeft(AND, opcode, from, to, slots);
  else if (top == AND_NOT) fixLeft(AND_NOT, opcode, from, to, slots);
  else if (top == OR) fixLeft(OR, opcode, from, to, slots);
  else fixLeft(XOR, opcode, from, to, slots);
}
