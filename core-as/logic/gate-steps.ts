// The inner loops of the interpreter. Operators are types, so that the compiler makes one loop without branches for
// every opcode; as constant arguments, the optimiser would merge those loops again.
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
} from './program';

@unmanaged
class And {
  @inline
  apply(x: v128, y: v128): v128 {
    return v128.and(x, y);
  }
}

@unmanaged
class AndNot {
  @inline
  apply(x: v128, y: v128): v128 {
    return v128.andnot(x, y);
  }
}

@unmanaged
class Or {
  @inline
  apply(x: v128, y: v128): v128 {
    return v128.or(x, y);
  }
}

@unmanaged
class Xor {
  @inline
  apply(x: v128, y: v128): v128 {
    return v128.xor(x, y);
  }
}

/** `PASS` has no second operand, and so no class. */
type Pass = i32;

/** @inline */
function apply<Operator>(x: v128, y: v128): v128 {
  return changetype<Operator>(0).apply(x, y);
}

function runSteps<Top, Left, Right>(from: usize, to: usize, slots: usize): void {
  for (let address = from; address < to; address += PROGRAM_STEP_BYTES) {
    const step = changetype<GateStep>(address);
    const a = slots + step.a;
    const b = slots + step.b;
    const c = slots + step.c;
    const d = slots + step.d;
    const target = slots + step.target;
    let at: usize = 0;
    do {
      let x0 = v128.load(a + at, 0);
      let x1 = v128.load(a + at, 16);
      let x2 = v128.load(a + at, 32);
      let x3 = v128.load(a + at, 48);
      if (isReference<Left>()) {
        x0 = apply<Left>(x0, v128.load(b + at, 0));
        x1 = apply<Left>(x1, v128.load(b + at, 16));
        x2 = apply<Left>(x2, v128.load(b + at, 32));
        x3 = apply<Left>(x3, v128.load(b + at, 48));
      }
      let y0 = v128.load(c + at, 0);
      let y1 = v128.load(c + at, 16);
      let y2 = v128.load(c + at, 32);
      let y3 = v128.load(c + at, 48);
      if (isReference<Right>()) {
        y0 = apply<Right>(y0, v128.load(d + at, 0));
        y1 = apply<Right>(y1, v128.load(d + at, 16));
        y2 = apply<Right>(y2, v128.load(d + at, 32));
        y3 = apply<Right>(y3, v128.load(d + at, 48));
      }
      v128.store(target + at, apply<Top>(x0, y0), 0);
      v128.store(target + at, apply<Top>(x1, y1), 16);
      v128.store(target + at, apply<Top>(x2, y2), 32);
      v128.store(target + at, apply<Top>(x3, y3), 48);
      at += 4 * VECTOR_BYTES;
    } while (at < SLOT_BYTES);
  }
}

function fixRight<Top, Left>(opcode: i32, from: usize, to: usize, slots: usize): void {
  const right = opcode & OPERATOR_MASK;
  if (right == PASS) runSteps<Top, Left, Pass>(from, to, slots);
  else if (right == AND) runSteps<Top, Left, And>(from, to, slots);
  else if (right == AND_NOT) runSteps<Top, Left, AndNot>(from, to, slots);
  else runSteps<Top, Left, Or>(from, to, slots);
}

function fixLeft<Top>(opcode: i32, from: usize, to: usize, slots: usize): void {
  const left = (opcode >> OPERATOR_BITS) & OPERATOR_MASK;
  if (left == PASS) fixRight<Top, Pass>(opcode, from, to, slots);
  else if (left == AND) fixRight<Top, And>(opcode, from, to, slots);
  else if (left == AND_NOT) fixRight<Top, AndNot>(opcode, from, to, slots);
  else fixRight<Top, Or>(opcode, from, to, slots);
}

/** Runs the steps between two addresses, which all have `opcode`. */
export function runGateSteps(opcode: i32, from: usize, to: usize, slots: usize): void {
  const top = opcode >> (2 * OPERATOR_BITS);
  if (top == AND) fixLeft<And>(opcode, from, to, slots);
  else if (top == AND_NOT) fixLeft<AndNot>(opcode, from, to, slots);
  else if (top == OR) fixLeft<Or>(opcode, from, to, slots);
  else fixLeft<Xor>(opcode, from, to, slots);
}
