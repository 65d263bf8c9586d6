import { Span } from '../runtime/span';

/** Nodes waiting to be evaluated, taken lowest first: a bit for each node, and above those a bit for each word. */
@unmanaged
export class NodeQueue {
  size: i32 = 0;
  nodeBits!: Span<u64>;
  wordBits!: Span<u64>;
}

/** @inline */
export function enqueue(queue: NodeQueue, node: i32): void {
  const word = node >> 6;
  const bits = queue.nodeBits[word];
  queue.size += i32(~(bits >> node) & 1);
  queue.nodeBits[word] = bits | (u64(1) << node);
  queue.wordBits[word >> 6] |= u64(1) << word;
}

/**
 * Takes the lowest node of a queue that is not empty and holds none below `floor`.
 * @inline
 */
export function dequeue(queue: NodeQueue, floor: i32): i32 {
  let group = floor >> 12;
  while (queue.wordBits[group] == 0) group++;
  const words = queue.wordBits[group];
  const word = (group << 6) + i32(ctz(words));
  const bits = queue.nodeBits[word];
  const rest = bits & (bits - 1);
  queue.nodeBits[word] = rest;
  queue.wordBits[group] = words & (words - u64(rest == 0));
  queue.size--;
  return (word << 6) + i32(ctz(bits));
}
