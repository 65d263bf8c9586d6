import { mix64, randomBits, streamKey } from '../runtime/random';
import { Span } from '../runtime/span';
import { runGateSteps } from './gate-steps';
import { PatternColumns, VECTOR_BYTES, markFirstLanes, readOnes, readZeros } from './patterns';
import {
  EMIT,
  EmitStep,
  LOAD_ONES,
  LoadStep,
  LogicProgram,
  PATTERNS_PER_SLOT,
  PROGRAM_STEP_BYTES,
  SLOT_BYTES,
  SLOT_WORDS,
} from './program';

/** Slots that each thread has ahead of the program's: its checksum, the lanes in use, and one response. */
export const SIMULATION_SPARE_SLOTS: i32 = 3;

const CHECKSUM_MULTIPLIER: i32 = 0x2c1b3c6d;
const ONES_SEED: u32 = 1;
const UNKNOWNS_SEED: u32 = 2;

@unmanaged
export class SimulationJob {
  program!: LogicProgram;
  patterns!: PatternColumns;
  withUnknowns: bool = false;
  /** The block of patterns that task 0 takes. */
  firstBlock: i32 = 0;
  /** Where task t leaves its responses, as block t. Without `ones`, only the checksum is kept. */
  responses!: PatternColumns;
  slots!: Span<u8>;
  slotsPerThread: i32 = 0;
}

/** @inline */
function slotsOfThread(job: SimulationJob, thread: i32): usize {
  return job.slots.address + usize(thread * job.slotsPerThread) * SLOT_BYTES;
}

/**
 * Hashes the lanes in use of one slot. Each round is one-to-one, so a single wrong bit always shows.
 * @inline
 */
function hashSlot(slot: usize, flip: v128, lanes: usize, key: u64): u64 {
  const multiplier = i32x4.splat(CHECKSUM_MULTIPLIER);
  let hash = i64x2.splat(key);
  for (let at: usize = 0; at < SLOT_BYTES; at += VECTOR_BYTES) {
    const bits = v128.and(v128.xor(v128.load(slot + at), flip), v128.load(lanes + at));
    hash = i32x4.mul(v128.xor(hash, bits), multiplier);
    hash = v128.xor(hash, i32x4.shr_u(hash, 15));
  }
  return mix64(mix64(i64x2.extract_lane(hash, 0)) + i64x2.extract_lane(hash, 1));
}

function keepResponse(columns: Span<u64>, firstWord: i32, slot: usize, flip: v128): void {
  const target = columns.from(firstWord).address;
  for (let at: usize = 0; at < SLOT_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, v128.xor(v128.load(slot + at), flip));
  }
}

/** Passes on one column of responses and returns its share of the checksum. */
function emit(
  job: SimulationJob,
  step: EmitStep,
  task: i32,
  slots: usize,
  lanes: usize,
  unknowns: usize,
): u64 {
  const responses = job.responses;
  const block = u64(job.firstBlock + task);
  const firstWord = step.column * responses.wordsPerColumn + task * SLOT_WORDS;
  const ones = slots + step.ones;
  const onesFlip = i32x4.splat(step.onesFlip);
  if (responses.ones.present) keepResponse(responses.ones, firstWord, ones, onesFlip);
  const checksum = hashSlot(ones, onesFlip, lanes, randomBits(streamKey(ONES_SEED, step.column), block));
  if (!job.withUnknowns) return checksum;

  const zerosFlip = i32x4.splat(step.zerosFlip);
  const none = i32x4.splat(0);
  let seen = none;
  for (let at: usize = 0; at < SLOT_BYTES; at += VECTOR_BYTES) {
    const known = v128.or(
      v128.xor(v128.load(ones + at), onesFlip),
      v128.xor(v128.load(slots + step.zeros + at), zerosFlip),
    );
    const unknown = v128.andnot(v128.load(lanes + at), known);
    v128.store(unknowns + at, unknown);
    seen = v128.or(seen, unknown);
  }
  if (responses.unknowns.present) keepResponse(responses.unknowns, firstWord, unknowns, none);
  // Responses without an X must sum as they do in a two-valued run.
  if (!v128.any_true(seen)) return checksum;
  return checksum + hashSlot(unknowns, none, lanes, randomBits(streamKey(UNKNOWNS_SEED, step.column), block));
}

export function simulateBlock(job: SimulationJob, task: i32, thread: i32): void {
  const program = job.program;
  const patterns = job.patterns;
  const block = job.firstBlock + task;
  const checksum = changetype<Span<u64>>(slotsOfThread(job, thread));
  const lanes = checksum.address + SLOT_BYTES;
  const unknowns = lanes + SLOT_BYTES;
  const slots = unknowns + SLOT_BYTES;
  markFirstLanes(changetype<Span<u64>>(lanes), SLOT_WORDS, patterns.count - block * PATTERNS_PER_SLOT);

  let address = program.steps.address;
  for (let run = 0; run < program.runCount; run++) {
    const opcode: i32 = program.runOpcode[run];
    const end = address + usize(program.runLength[run]) * PROGRAM_STEP_BYTES;
    if (opcode < LOAD_ONES) {
      runGateSteps(opcode, address, end, slots);
      address = end;
    } else if (opcode == EMIT) {
      for (; address < end; address += PROGRAM_STEP_BYTES) {
        checksum[0] += emit(job, changetype<EmitStep>(address), task, slots, lanes, unknowns);
      }
    } else {
      for (; address < end; address += PROGRAM_STEP_BYTES) {
        const step = changetype<LoadStep>(address);
        const target = changetype<Span<u64>>(slots + step.target);
        if (opcode == LOAD_ONES) readOnes(patterns, step.column, block * SLOT_WORDS, SLOT_WORDS, target);
        else readZeros(patterns, step.column, block * SLOT_WORDS, SLOT_WORDS, target);
      }
    }
  }
}

/** The checksum of all blocks so far: a sum, so it does not matter which thread took which. */
export function simulationSignature(job: SimulationJob, threads: i32): u64 {
  let sum = streamKey(job.responses.width, job.patterns.count);
  for (let thread = 0; thread < threads; thread++) sum += load<u64>(slotsOfThread(job, thread));
  return mix64(sum);
}
