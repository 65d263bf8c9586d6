import { NONE } from '../../design/netlist';
import type { DelayGraph } from './delay-graph';

const UNSEEN = 0;
const OPEN = 1;
const DONE = 2;

/**
 * Puts each vertex after those that its arcs of the followed kinds come from, depth first, which also keeps
 * connected gates close together. Returns a pin on each loop that had to be cut.
 */
export function orderVertices(
  graph: DelayGraph,
  order: Int32Array,
  follows: (kind: number, vertex: number) => boolean,
): number[] {
  const { vertexCount, firstDriver, nextDriver, pinVertex } = graph.connectivity;
  const { pinFirstTemplate, pinArcCount } = graph;
  const kinds = graph.templates.kind.items;
  const fromOffsets = graph.templates.fromOffset.items;
  const state = new Uint8Array(vertexCount);
  const stack: number[] = [];
  const cutPins = new Set<number>();
  let placed = 0;

  for (let root = 0; root < vertexCount; root++) {
    if (state[root] === UNSEEN) stack.push(root);
    while (stack.length > 0) {
      const vertex = stack[stack.length - 1];
      if (state[vertex] !== UNSEEN) {
        if (state[vertex] === OPEN) order[placed++] = vertex;
        state[vertex] = DONE;
        stack.pop();
        continue;
      }
      state[vertex] = OPEN;
      for (let pin = firstDriver[vertex]; pin !== NONE; pin = nextDriver[pin]) {
        const end = pinFirstTemplate[pin] + pinArcCount[pin];
        for (let template = pinFirstTemplate[pin]; template < end; template++) {
          const source = pinVertex[pin + fromOffsets[template]];
          if (source === NONE || state[source] === DONE || !follows(kinds[template], vertex)) continue;
          if (state[source] === OPEN) cutPins.add(pin + fromOffsets[template]);
          else if (stack[stack.length - 1] !== source) stack.push(source);
        }
      }
    }
  }
  return [...cutPins];
}
