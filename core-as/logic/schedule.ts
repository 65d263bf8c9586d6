// The second stage of compiling a program: gates are fused into steps, ordered in runs and given slots.
import { Span } from '../runtime/span';
import { GateGraph } from './gate-graph';
import {
  AND_NOT,
  EMIT,
  EmitStep,
  GateStep,
  LOAD_ONES,
  LoadStep,
  LogicProgram,
  OPERATOR_BITS,
  OPERATOR_MASK,
  PASS,
  PROGRAM_STEP_BYTES,
  SLOT_BYTES,
  XOR,
  gateOpcode,
} from './program';

/** How far ahead a run may take steps. Further gives longer runs, but more values alive than the cache holds. */
const LOOK_AHEAD_GATES = 1024;

const UNUSED: u8 = 0;
const FUSED: u8 = 1;
const WAITING: u8 = 2;
const SCHEDULED: u8 = 3;

const PLAIN_PAIR = (PASS << OPERATOR_BITS) | PASS;

/** Scratch arrays, by gate unless noted. */
@unmanaged
export class GateSchedule {
  graph!: GateGraph;
  state!: Span<u8>;
  opcode!: Span<u8>;
  readersLeft!: Span<i32>;
  nextOfOpcode!: Span<i32>;
  /** By opcode. */
  firstOfOpcode!: Span<i32>;
  /** Byte offset. The constant keeps slot 0. */
  slot!: Span<u32>;
  /** A stack, so that the slot reused is one still in the cache. */
  freeSlots!: Span<u32>;
  freeCount: i32 = 0;
  slotCount: i32 = 0;
}

function countReaders(schedule: GateSchedule): void {
  const graph = schedule.graph;
  for (let gate = graph.gateCount - 1; gate > 0; gate--) {
    if (graph.operator[gate] != EMIT && schedule.readersLeft[gate] == 0) continue;
    schedule.state[gate] = WAITING;
    schedule.readersLeft[graph.first[gate] >> 1]++;
    schedule.readersLeft[graph.second[gate] >> 1]++;
  }
  schedule.state[0] = SCHEDULED;
}

/** Takes an operand into its only reader's step if it can, and returns the operator for that side. */
function fuse(schedule: GateSchedule, gate: i32): i32 {
  const operator: i32 = schedule.graph.operator[gate];
  if (operator >= XOR || schedule.readersLeft[gate] != 1) return PASS;
  if ((schedule.opcode[gate] & PLAIN_PAIR) != PLAIN_PAIR) return PASS;
  schedule.state[gate] = FUSED;
  return operator & OPERATOR_MASK;
}

function chooseOpcodes(schedule: GateSchedule): void {
  const graph = schedule.graph;
  for (let gate = 1; gate < graph.gateCount; gate++) {
    if (schedule.state[gate] == UNUSED) continue;
    const operator: i32 = graph.operator[gate];
    if (operator >= LOAD_ONES) {
      schedule.opcode[gate] = u8(operator);
      continue;
    }
    const first = graph.first[gate];
    const left = fuse(schedule, first >> 1);
    const right = fuse(schedule, graph.second[gate] >> 1);
    // Mirror images share an opcode, for longer runs.
    const mirrored = operator != AND_NOT && left > right;
    if (mirrored) {
      graph.first[gate] = graph.second[gate];
      graph.second[gate] = first;
    }
    schedule.opcode[gate] = u8(
      mirrored ? gateOpcode(operator, right, left) : gateOpcode(operator, left, right),
    );
  }
  for (let gate = graph.gateCount - 1; gate > 0; gate--) {
    if (schedule.state[gate] != WAITING) continue;
    schedule.nextOfOpcode[gate] = schedule.firstOfOpcode[schedule.opcode[gate]];
    schedule.firstOfOpcode[schedule.opcode[gate]] = gate;
  }
}

function operandsAreReady(schedule: GateSchedule, gate: i32): bool {
  return (
    isReady(schedule, schedule.graph.first[gate] >> 1) && isReady(schedule, schedule.graph.second[gate] >> 1)
  );
}

function isReady(schedule: GateSchedule, gate: i32): bool {
  return schedule.state[gate] == FUSED ? operandsAreReady(schedule, gate) : schedule.state[gate] == SCHEDULED;
}

/** The slot of an operand, which its last reader frees. A step may write where it reads. */
function readSlot(schedule: GateSchedule, literal: i32): u32 {
  const gate = literal >> 1;
  if (gate != 0 && --schedule.readersLeft[gate] == 0)
    schedule.freeSlots[schedule.freeCount++] = schedule.slot[gate];
  return schedule.slot[gate];
}

function takeSlot(schedule: GateSchedule, gate: i32): u32 {
  const slot =
    schedule.freeCount > 0
      ? schedule.freeSlots[--schedule.freeCount]
      : schedule.slotCount++ * u32(SLOT_BYTES);
  schedule.slot[gate] = slot;
  return slot;
}

function writeStep(schedule: GateSchedule, gate: i32, address: usize): void {
  const graph = schedule.graph;
  const first = graph.first[gate];
  const second = graph.second[gate];
  if (graph.operator[gate] == EMIT) {
    const step = changetype<EmitStep>(address);
    step.column = graph.column[gate];
    step.ones = readSlot(schedule, first);
    step.zeros = readSlot(schedule, second);
    step.onesFlip = -(first & 1);
    step.zerosFlip = -(second & 1);
  } else if (i32(graph.operator[gate]) >= LOAD_ONES) {
    const step = changetype<LoadStep>(address);
    step.column = graph.column[gate];
    step.target = takeSlot(schedule, gate);
  } else {
    const step = changetype<GateStep>(address);
    const leftFused = schedule.state[first >> 1] == FUSED;
    const rightFused = schedule.state[second >> 1] == FUSED;
    step.a = readSlot(schedule, leftFused ? graph.first[first >> 1] : first);
    if (leftFused) step.b = readSlot(schedule, graph.second[first >> 1]);
    step.c = readSlot(schedule, rightFused ? graph.first[second >> 1] : second);
    if (rightFused) step.d = readSlot(schedule, graph.second[second >> 1]);
    step.target = takeSlot(schedule, gate);
  }
  schedule.state[gate] = SCHEDULED;
}

/** Fills in `program` and returns how many slots it needs. */
export function scheduleProgram(schedule: GateSchedule, program: LogicProgram): i32 {
  countReaders(schedule);
  chooseOpcodes(schedule);
  schedule.slotCount = 1;
  let address = program.steps.address;
  for (let oldest = 1; oldest < schedule.graph.gateCount; oldest++) {
    if (schedule.state[oldest] != WAITING) continue;
    const run = program.runCount++;
    program.runOpcode[run] = schedule.opcode[oldest];
    let gate = oldest;
    do {
      writeStep(schedule, gate, address);
      address += PROGRAM_STEP_BYTES;
      program.runLength[run]++;
      gate = schedule.nextOfOpcode[gate];
    } while (gate != 0 && gate < oldest + LOOK_AHEAD_GATES && operandsAreReady(schedule, gate));
  }
  return schedule.slotCount;
}
