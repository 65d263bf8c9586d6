import { mix64, streamKey } from '../runtime/random';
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

// Each thread has these slots of its own ahead of the program's.
const CHECKSUM: usize = 0;
const LANES_IN_USE: usize = SLOT_BYTES;
const HASH_OF_ONES: usize = 2 * SLOT_BYTES;
const HASH_OF_UNKNOWNS: usize = 3 * SLOT_BYTES;
export const SIMULATION_SPARE_SLOTS: i32 = 4;
const PROGRAM_SLOTS: usize = usize(SIMULATION_SPARE_SLOTS) * SLOT_BYTES;

const HASH_MULTIPLIER = memory.data<u32>([0x2c1b3c6d]);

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
 * Takes the next column into a running hash of 32 patterns a lane. Each round is one-to-one, so a single wrong bit
 * always shows, and it keeps zero, so responses without an X hash as they do in a two-valued run.
 * @inline
 */
function hashRound(hash: v128, bits: v128, multiplier: v128): v128 {
  const product = i32x4.mul(v128.xor(hash, bits), multiplier);
  return v128.xor(product, i32x4.shr_u(product, 15));
}

/** Passes on one column of responses. A program emits them in order. */
function emit(job: SimulationJob, step: EmitStep, task: i32, own: usize): void {
  const responses = job.responses;
  const firstWord = step.column * responses.wordsPerColumn + task * SLOT_WORDS;
  const ones = own + PROGRAM_SLOTS + step.ones;
  const onesFlip = i32x4.splat(step.onesFlip);
  const multiplier = v128.load32_splat(HASH_MULTIPLIER);
  for (let at: usize = 0; at < SLOT_BYTES; at += VECTOR_BYTES) {
    const bits = v128.and(v128.xor(v128.load(ones + at), onesFlip), v128.load(own + at, LANES_IN_USE));
    v128.store(own + at, hashRound(v128.load(own + at, HASH_OF_ONES), bits, multiplier), HASH_OF_ONES);
  }
  if (responses.ones.present) {
    const kept = responses.ones.from(firstWord).address;
    for (let at: usize = 0; at < SLOT_BYTES; at += VECTOR_BYTES)
      v128.store(kept + at, v128.xor(v128.load(ones + at), onesFlip));
  }
  if (!job.withUnknowns) return;

  const zeros = own + PROGRAM_SLOTS + step.zeros;
  const zerosFlip = i32x4.splat(step.zerosFlip);
  for (let at: usize = 0; at < SLOT_BYTES; at += VECTOR_BYTES) {
    const known = v128.or(
      v128.xor(v128.load(ones + at), onesFlip),
      v128.xor(v128.load(zeros + at), zerosFlip),
    );
    const bits = v128.andnot(v128.load(own + at, LANES_IN_USE), known);
    v128.store(
      own + at,
      hashRound(v128.load(own + at, HASH_OF_UNKNOWNS), bits, multiplier),
      HASH_OF_UNKNOWNS,
    );
    if (responses.unknowns.present) v128.store(responses.unknowns.from(firstWord).address + at, bits);
  }
}

/** Adds a block's two hashes to the thread's checksum, and clears them. */
function closeBlock(own: usize, block: i32): void {
  let hash = streamKey(0, block);
  for (let at = HASH_OF_ONES; at < HASH_OF_UNKNOWNS + SLOT_BYTES; at += sizeof<u64>()) {
    hash = mix64(hash + load<u64>(own + at));
    store<u64>(own + at, 0);
  }
  store<u64>(own + CHECKSUM, load<u64>(own + CHECKSUM) + hash);
}

export function simulateBlock(job: SimulationJob, task: i32, thread: i32): void {
  const program = job.program;
  const patterns = job.patterns;
  const block = job.firstBlock + task;
  const own = slotsOfThread(job, thread);
  const slots = own + PROGRAM_SLOTS;
  markFirstLanes(
    changetype<Span<u64>>(own + LANES_IN_USE),
    SLOT_WORDS,
    patterns.count - block * PATTERNS_PER_SLOT,
  );

  let address = program.steps.address;
  for (let run = 0; run < program.runCount; run++) {
    const opcode: i32 = program.runOpcode[run];
    const end = address + usize(program.runLength[run]) * PROGRAM_STEP_BYTES;
    if (opcode < LOAD_ONES) {
      runGateSteps(opcode, address, end, slots);
      address = end;
    } else if (opcode == EMIT) {
      for (; address < end; address += PROGRAM_STEP_BYTES)
        emit(job, changetype<EmitStep>(address), task, own);
    } else {
      for (; address < end; address += PROGRAM_STEP_BYTES) {
        const step = changetype<LoadStep>(address);
        const target = changetype<Span<u64>>(slots + step.target);
        if (opcode == LOAD_ONES) readOnes(patterns, step.column, block * SLOT_WORDS, SLOT_WORDS, target);
        else readZeros(patterns, step.column, block * SLOT_WORDS, SLOT_WORDS, target);
      }
    }
  }
  closeBlock(own, block);
}

/** The checksum of all blocks so far: a sum, so it does not matter which thread took which. */
export function simulationSignature(job: SimulationJob, threads: i32): u64 {
  let sum = streamKey(job.responses.width, job.patterns.count);
  for (let thread = 0; thread < threads; thread++) sum += load<u64>(slotsOfThread(job, thread) + CHECKSUM);
  return mix64(sum);
}
