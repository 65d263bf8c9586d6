// Three-valued fault simulation of 64 patterns, or lanes, that tells every lane in which each fault is detected.
// Test generation needs that after every few cubes, where the grader's 1,024 lanes would be nearly all idle.
import { NodeQueue, dequeue, enqueue } from '../fault/event-queue';
import { LogicNetwork, NODE_AND, NODE_OUTPUT, NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import { TRUE_LITERAL } from '../sat/state';
import { NO_NODE } from './guide';
import { NO_SITE, TargetFaults } from './targets';

export const LANE_COUNT: i32 = 64;
/** Tasks share out the faults by runs of 2 to this power nodes. */
const SHARE_SHIFT = 10;

/** What one thread works in. */
@unmanaged
export class LaneWorkspace {
  /** By literal: the lanes in which it is true. */
  values!: Span<u64>;
  queue!: NodeQueue;
  /** The nodes that a flip overwrote, with their two old words. */
  changedNodes!: Span<i32>;
  oldValues!: Span<u64>;
  /** By node: the lanes in which to flip it, then those in which that flips the node it `passesTo`. */
  flipped!: Span<u64>;
  passesTo!: Span<i32>;
  /** By node: the lanes in which an output shows its flip. */
  observed!: Span<u64>;
  flippedNodes!: Span<i32>;
}

@unmanaged
export class LaneJob {
  network!: LogicNetwork;
  faults!: TargetFaults;
  width: i32 = 0;
  inputNodes!: Span<i32>;
  /** Two words for each column: the lanes in which it is 1, and those in which it is 0. */
  inputs!: Span<u64>;
  /** The faults to simulate. */
  watched!: Span<i32>;
  watchedCount: i32 = 0;
  /** By fault: the lanes that detect it. */
  detectedIn!: Span<u64>;
  taskCount: i32 = 0;
  /** The address of each thread's `LaneWorkspace`. */
  workspaces!: Span<u32>;
}

/** @inline */
function evaluate(network: LogicNetwork, values: Span<u64>, node: i32): void {
  const fanins = network.fanins;
  const end = network.firstFanin[node + 1];
  let edge = network.firstFanin[node];
  let ones = values[fanins[edge]];
  let zeros = values[fanins[edge] ^ 1];
  if (network.kind[node] == NODE_XOR) {
    for (edge++; edge < end; edge++) {
      const odd = (ones & values[fanins[edge] ^ 1]) | (zeros & values[fanins[edge]]);
      zeros = (ones & values[fanins[edge]]) | (zeros & values[fanins[edge] ^ 1]);
      ones = odd;
    }
  } else {
    for (edge++; edge < end; edge++) {
      ones &= values[fanins[edge]];
      zeros |= values[fanins[edge] ^ 1];
    }
  }
  values[2 * node] = ones;
  values[2 * node + 1] = zeros;
}

/**
 * Those of `lanes` in which a flip on `edge` surely flips `node`.
 * @inline
 */
function lanesThrough(network: LogicNetwork, values: Span<u64>, node: i32, edge: i32, lanes: u64): u64 {
  const isXor = network.kind[node] == NODE_XOR;
  for (let side = network.firstFanin[node]; side < network.firstFanin[node + 1]; side++) {
    const literal = network.fanins[side];
    if (side != edge) lanes &= isXor ? values[literal] | values[literal ^ 1] : values[literal];
  }
  return lanes;
}

/** Follows a stem's flip to the outputs, or to a node through which all that is left of it passes. */
function flipStem(network: LogicNetwork, work: LaneWorkspace, stem: i32): void {
  const values = work.values;
  const queue = work.queue;
  let lanes = work.flipped[stem];
  let observed: u64 = 0;
  let changedCount = 0;
  let node = stem;
  for (;;) {
    const ones = values[2 * node];
    const zeros = values[2 * node + 1];
    let onesChange = lanes;
    let zerosChange = lanes;
    if (node != stem) {
      evaluate(network, values, node);
      onesChange &= values[2 * node] ^ ones;
      zerosChange &= values[2 * node + 1] ^ zeros;
    }
    values[2 * node] = ones ^ onesChange;
    values[2 * node + 1] = zeros ^ zerosChange;
    if (onesChange | zerosChange) {
      work.oldValues[2 * changedCount] = ones;
      work.oldValues[2 * changedCount + 1] = zeros;
      work.changedNodes[changedCount++] = node;
      if (network.kind[node] == NODE_OUTPUT) {
        observed |= onesChange & zerosChange;
        lanes &= ~observed;
        if (lanes == 0) break;
      } else if (queue.size == 0 && node != stem) {
        work.flipped[stem] = onesChange & zerosChange;
        work.passesTo[stem] = node;
      } else {
        for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
          enqueue(queue, network.fanoutNodes[fanout]);
        }
      }
    }
    if (queue.size == 0) break;
    node = dequeue(queue, node);
  }
  while (queue.size > 0) node = dequeue(queue, node);
  for (let index = 0; index < changedCount; index++) {
    values[2 * work.changedNodes[index]] = work.oldValues[2 * index];
    values[2 * work.changedNodes[index] + 1] = work.oldValues[2 * index + 1];
  }
  work.observed[stem] = observed;
}

function observeFlips(network: LogicNetwork, work: LaneWorkspace): void {
  const flipped = work.flipped;
  let count = 0;
  for (let node = 0; node < network.nodeCount; node++) {
    if (flipped[node] == 0) continue;
    work.flippedNodes[count++] = node;
    const fanout = network.firstFanout[node];
    if (network.firstFanout[node + 1] - fanout == 1) {
      const reader = network.fanoutNodes[fanout];
      flipped[node] = lanesThrough(network, work.values, reader, network.fanoutEdges[fanout], flipped[node]);
      work.passesTo[node] = reader;
      work.observed[node] = 0;
    } else {
      work.passesTo[node] = NO_NODE;
      flipStem(network, work, node);
    }
    if (work.passesTo[node] != NO_NODE) flipped[work.passesTo[node]] |= flipped[node];
  }
  while (count > 0) {
    const node = work.flippedNodes[--count];
    if (work.passesTo[node] != NO_NODE)
      work.observed[node] |= flipped[node] & work.observed[work.passesTo[node]];
    flipped[node] = 0;
  }
}

/** @inline */
function isInShare(job: LaneJob, node: i32, task: i32): bool {
  return job.taskCount == 1 || (max(node, 0) >> SHARE_SHIFT) % job.taskCount == task;
}

export function simulateLanes(job: LaneJob, task: i32, thread: i32): void {
  const work = changetype<LaneWorkspace>(usize(job.workspaces[thread]));
  const network = job.network;
  const faults = job.faults;
  const sites = faults.sites;
  const values = work.values;
  values[TRUE_LITERAL] = u64.MAX_VALUE;
  for (let column = 0; column < job.width; column++) {
    values[2 * job.inputNodes[column]] = job.inputs[2 * column];
    values[2 * job.inputNodes[column] + 1] = job.inputs[2 * column + 1];
  }
  for (let node = 0; node < network.nodeCount; node++) {
    if (network.kind[node] >= NODE_AND) evaluate(network, values, node);
  }

  for (let index = 0; index < job.watchedCount; index++) {
    const fault = job.watched[index];
    const node = sites.node[fault];
    if (!isInShare(job, node, task)) continue;
    let lanes = values[sites.excitedBy[fault]];
    for (let at = faults.firstRequired[fault]; at < faults.firstRequired[fault + 1]; at++) {
      lanes &= values[faults.required[at]];
    }
    if (node != NO_SITE && lanes != 0) {
      if (sites.edge[fault] >= 0) lanes = lanesThrough(network, values, node, sites.edge[fault], lanes);
      work.flipped[node] |= lanes;
    }
    job.detectedIn[fault] = lanes;
  }
  observeFlips(network, work);
  for (let index = 0; index < job.watchedCount; index++) {
    const fault = job.watched[index];
    const node = sites.node[fault];
    if (node != NO_SITE && isInShare(job, node, task)) job.detectedIn[fault] &= work.observed[node];
  }
}
