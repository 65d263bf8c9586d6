// Clocked random simulation without delays. Each lane is a run of its own, with its own state.
import { randomBits, streamKey } from '../runtime/random';
import { Span } from '../runtime/span';
import { NodeValues, evaluateNetwork, rowsOfNode } from './node-values';
import { ROW_BYTES, ROW_WORDS, copyRow, fillRow } from './rows';

/** Probabilities are whole multiples of 2 to the minus this. */
export const PROBABILITY_BITS: i32 = 16;
/** Latches in a ring that is open all round never settle. */
const MAX_SETTLING_PASSES = 64;

/** Each input is a Markov chain of two states. */
@unmanaged
export class RandomInputs {
  count: i32 = 0;
  node!: Span<i32>;
  startsHigh!: Span<i32>;
  rises!: Span<i32>;
  falls!: Span<i32>;
}

@unmanaged
export class StorageBits {
  count: i32 = 0;
  isLatch!: Span<u8>;
  stateNode!: Span<i32>;
  capturedNode!: Span<i32>;
  clockNode!: Span<i32>;
  forcedNode!: Span<i32>;
  /** A row for each bit: its clock and captured value as they were on the pass before. */
  lastClock!: Span<u64>;
  lastCaptured!: Span<u64>;
}

@unmanaged
export class ActivityJob {
  /** Two-valued. */
  values!: NodeValues;
  inputs!: RandomInputs;
  storage!: StorageBits;
  clockCount: i32 = 0;
  clockNodes!: Span<i32>;
  seed: u32 = 0;
  /** A row for each node, as it was half a cycle ago. */
  lastRows!: Span<u64>;
  /** By node, over all lanes and half cycles. */
  highCount!: Span<f64>;
  toggleCount!: Span<f64>;
}

/** @inline */
function wordsOf(values: NodeValues, node: i32): Span<u64> {
  return changetype<Span<u64>>(rowsOfNode(values, node));
}

/** 64 bits, each set with the given chance, built up from the chance's lowest binary digit. */
function biasedBits(key: u64, draw: u64, chance: i32): u64 {
  if (chance >> PROBABILITY_BITS) return u64.MAX_VALUE;
  let bits: u64 = 0;
  for (let digit = ctz(chance); digit < PROBABILITY_BITS; digit++) {
    const even = randomBits(key, draw * PROBABILITY_BITS + digit);
    bits = (chance >> digit) & 1 ? bits | even : bits & even;
  }
  return bits;
}

function advanceInputs(job: ActivityJob, cycle: i32): void {
  const inputs = job.inputs;
  for (let input = 0; input < inputs.count; input++) {
    const key = streamKey(job.seed, input);
    const words = wordsOf(job.values, inputs.node[input]);
    const rises = cycle == 0 ? inputs.startsHigh[input] : inputs.rises[input];
    for (let word = 0; word < ROW_WORDS; word++) {
      const draw = u64(cycle) * ROW_WORDS + word;
      const was = words[word];
      words[word] =
        (was & ~biasedBits(key, draw, inputs.falls[input])) | (~was & biasedBits(key, draw, rises));
    }
  }
}

/** Lets each flop whose clock has just risen, and each open latch, take its value. Returns whether any changed. */
function updateStorage(values: NodeValues, storage: StorageBits): bool {
  let changes: u64 = 0;
  for (let bit = 0; bit < storage.count; bit++) {
    const state = wordsOf(values, storage.stateNode[bit]);
    const captured = wordsOf(values, storage.capturedNode[bit]);
    const clock = wordsOf(values, storage.clockNode[bit]);
    const forced = wordsOf(values, storage.forcedNode[bit]);
    const lastClock = storage.lastClock.from(bit * ROW_WORDS);
    const lastCaptured = storage.lastCaptured.from(bit * ROW_WORDS);
    for (let word = 0; word < ROW_WORDS; word++) {
      const follows = storage.isLatch[bit] ? forced[word] | clock[word] : forced[word];
      const edge = clock[word] & ~lastClock[word] & ~follows;
      const next =
        (follows & captured[word]) | (edge & lastCaptured[word]) | (~(follows | edge) & state[word]);
      changes |= next ^ state[word];
      state[word] = next;
      lastClock[word] = clock[word];
      lastCaptured[word] = captured[word];
    }
  }
  return changes != 0;
}

function settle(job: ActivityJob): void {
  let passes = 0;
  do evaluateNetwork(job.values);
  while (++passes < MAX_SETTLING_PASSES && updateStorage(job.values, job.storage));
}

function tally(job: ActivityJob, isCounted: bool): void {
  for (let node = 0; node < job.values.network.nodeCount; node++) {
    const words = wordsOf(job.values, node);
    const last = job.lastRows.from(node * ROW_WORDS);
    if (isCounted) {
      let high: u64 = 0;
      let toggles: u64 = 0;
      for (let word = 0; word < ROW_WORDS; word++) {
        high += popcnt(words[word]);
        toggles += popcnt(words[word] ^ last[word]);
      }
      job.highCount[node] += f64(high);
      job.toggleCount[node] += f64(toggles);
    }
    copyRow(last.address, words.address);
  }
}

function setClocks(job: ActivityJob, bits: i32): void {
  for (let clock = 0; clock < job.clockCount; clock++)
    fillRow(rowsOfNode(job.values, job.clockNodes[clock]), bits);
}

/** The clocks rise, the inputs change just after, and the clocks fall. Cycles count from 0. */
export function simulateCycle(job: ActivityJob, cycle: i32, isCounted: bool): void {
  // No flop sees an edge on the first pass.
  if (cycle == 0) memory.fill(job.storage.lastClock.address, 0xff, usize(job.storage.count) * ROW_BYTES);
  setClocks(job, -1);
  evaluateNetwork(job.values);
  updateStorage(job.values, job.storage);
  advanceInputs(job, cycle);
  settle(job);
  tally(job, isCounted);
  setClocks(job, 0);
  settle(job);
  tally(job, isCounted);
}
