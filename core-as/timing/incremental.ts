// Updates only what an edit reaches. Vertices, then nodes, wait in a queue by rank, and pass a change on.
// A rank that is slightly out of order only repeats some work, so an inserted buffer simply takes its driver's.
import { heapPop, heapPush } from '../runtime/heap';
import { Span } from '../runtime/span';
import { updateNode } from './arrivals';
import { DelayGraph } from './delay-graph';
import { updateDependentArcs, updateVertex } from './delays';
import { borrowMore, clearBorrowing } from './latches';
import { SETUP_ARC } from './layout';
import { Sweep } from './sweep';

@unmanaged
export class RankedQueue {
  size: i32 = 0;
  /** By item. */
  rank!: Span<f32>;
  isQueued!: Span<u8>;
  keys!: Span<f32>;
  items!: Span<i32>;
}

@unmanaged
export class IncrementalState {
  sweep!: Sweep;
  vertices!: RankedQueue;
  nodes!: RankedQueue;
  /** Instances whose checks must be looked up again. */
  instances!: RankedQueue;
  pinInstance!: Span<i32>;
  instanceFirstPin!: Span<i32>;
  /** Linked lists, ended by -1: the nodes at each vertex, and the edges that leave each node. */
  vertexFirstNode!: Span<i32>;
  nextNode!: Span<i32>;
  firstFanout!: Span<i32>;
  nextFanout!: Span<i32>;
  edgeTo!: Span<i32>;
}

export function enqueue(queue: RankedQueue, item: i32): void {
  if (queue.isQueued[item] != 0) return;
  queue.isQueued[item] = 1;
  queue.size = heapPush(queue.keys, queue.items, queue.size, queue.rank[item], item);
}

function dequeue(queue: RankedQueue): i32 {
  const item = queue.items[0];
  queue.size = heapPop(queue.keys, queue.items, queue.size);
  queue.isQueued[item] = 0;
  return item;
}

/** @inline */
function hasDelayArcs(graph: DelayGraph, pin: i32): bool {
  let found = false;
  for (let index = 0; index < graph.pinArcCount[pin]; index++) {
    if (i32(graph.templates.kind[graph.pinFirstTemplate[pin] + index]) < SETUP_ARC) found = true;
  }
  return found;
}

/** Queues the instance at `pin`, and its outputs other than `pin` itself. */
export function enqueueGate(state: IncrementalState, pin: i32): void {
  const graph = state.sweep.graph.delays;
  const instance = state.pinInstance[pin];
  if (instance < 0) return;
  enqueue(state.instances, instance);
  for (let other = state.instanceFirstPin[instance]; other < state.instanceFirstPin[instance + 1]; other++) {
    if (other != pin && hasDelayArcs(graph, other)) enqueue(state.vertices, graph.pinVertex[other]);
  }
}

function enqueueFanout(state: IncrementalState, node: i32): void {
  for (let edge = state.firstFanout[node]; edge >= 0; edge = state.nextFanout[edge]) {
    enqueue(state.nodes, state.edgeTo[edge]);
  }
}

/** Returns how many vertices it worked out. */
function updateDelays(state: IncrementalState): i32 {
  const graph = state.sweep.graph.delays;
  let visited = 0;
  for (; state.vertices.size > 0; visited++) {
    const vertex = dequeue(state.vertices);
    const changed = updateVertex(graph, vertex);
    for (let node = state.vertexFirstNode[vertex]; node >= 0; node = state.nextNode[node]) {
      enqueue(state.nodes, node);
      if (changed && graph.wireDelayNs.present) enqueueFanout(state, node);
    }
    for (let pin = graph.firstDriver[vertex]; pin >= 0; pin = graph.nextDriver[pin]) {
      if (changed) enqueueGate(state, pin);
      else if (state.pinInstance[pin] >= 0) enqueue(state.instances, state.pinInstance[pin]);
    }
    if (!changed) continue;
    for (let pin = graph.firstLoad[vertex]; pin >= 0; pin = graph.nextLoad[pin]) enqueueGate(state, pin);
  }
  while (state.instances.size > 0) {
    const instance = dequeue(state.instances);
    for (let pin = state.instanceFirstPin[instance]; pin < state.instanceFirstPin[instance + 1]; pin++) {
      updateDependentArcs(graph, pin);
    }
  }
  return visited;
}

function updateArrivals(state: IncrementalState): void {
  const checks = state.sweep.graph.checks;
  for (let latch = 0; latch < checks.latchCount; latch++) {
    if (checks.latchBorrowNode[latch] >= 0) enqueueFanout(state, checks.latchBorrowNode[latch]);
  }
  while (state.nodes.size > 0) {
    const node = dequeue(state.nodes);
    if (updateNode(state.sweep.graph, state.sweep.arrivalNs, node)) enqueueFanout(state, node);
  }
}

/** Works off the queues, and returns how many vertices that took. */
export function updateIncrementally(state: IncrementalState, maxBorrowingRounds: i32): i32 {
  const visited = updateDelays(state);
  // Borrowed time could keep itself alive round a loop, so it starts from none again.
  clearBorrowing(state.sweep);
  updateArrivals(state);
  for (let round = 0; round < maxBorrowingRounds && borrowMore(state.sweep) != 0; round++)
    updateArrivals(state);
  return visited;
}
