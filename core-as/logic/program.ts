// The straight-line program that streams patterns through a network. Each value lives in a slot that holds one
// block of patterns. Inverters and buffers are gone, since a value may be kept as its complement, and one
// step does up to three two-input gates. With X, a node is two such values: where it is 1 and where it is 0.
import { Span } from '../runtime/span';

export const PATTERNS_PER_SLOT: i32 = 2048;
export const SLOT_WORDS: i32 = PATTERNS_PER_SLOT / 64;
export const SLOT_BYTES: usize = PATTERNS_PER_SLOT / 8;

export const AND: i32 = 0;
export const AND_NOT: i32 = 1;
export const OR: i32 = 2;
export const XOR: i32 = 3;
/** As a step's left or right operator, which is never XOR: the first operand as it is. */
export const PASS: i32 = 3;

export const OPERATOR_BITS: i32 = 2;
export const OPERATOR_MASK: i32 = (1 << OPERATOR_BITS) - 1;

/** Opcodes below this one are `gateOpcode`s. */
export const LOAD_ONES: i32 = 1 << (3 * OPERATOR_BITS);
export const LOAD_ZEROS: i32 = LOAD_ONES + 1;
export const EMIT: i32 = LOAD_ONES + 2;
export const PROGRAM_OPCODES: i32 = 67;

/**
 * The opcode of `target = top(left(a, b), right(c, d))`.
 * @inline
 */
export function gateOpcode(top: i32, left: i32, right: i32): i32 {
  return (((top << OPERATOR_BITS) | left) << OPERATOR_BITS) | right;
}

/** Slots are given as byte offsets, here and in the other steps. */
@unmanaged
export class GateStep {
  target: u32 = 0;
  a: u32 = 0;
  b: u32 = 0;
  c: u32 = 0;
  d: u32 = 0;
}

@unmanaged
export class LoadStep {
  target: u32 = 0;
  column: i32 = 0;
}

@unmanaged
export class EmitStep {
  column: i32 = 0;
  ones: u32 = 0;
  zeros: u32 = 0;
  /** All bits set where the slot holds the complement. */
  onesFlip: i32 = 0;
  zerosFlip: i32 = 0;
}

/** Every step takes the room of the largest. */
export const PROGRAM_STEP_BYTES: usize = 20;

/** Steps come in runs of one opcode, so that the interpreter branches once a run. */
@unmanaged
export class LogicProgram {
  runCount: i32 = 0;
  runOpcode!: Span<u8>;
  runLength!: Span<i32>;
  steps!: Span<u8>;
}
