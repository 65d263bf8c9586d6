// A network of AND and XOR nodes with complemented edges. core-as/logic/network.ts describes its arrays.
import { NODE_UNKNOWN, NODE_ZERO, type Struct } from '#core/interface';
import { NONE } from '../../design/netlist';
import type { Core } from '../../engine/core';
import { CONSTANT_NODES } from './cell-logic';

export interface Network {
  nodeCount: number;
  kind: Uint8Array;
  column: Int32Array;
  firstFanin: Int32Array;
  fanins: Int32Array;
  firstFanout: Int32Array;
  fanoutNodes: Int32Array;
  fanoutEdges: Int32Array;
  /** 0 without fan-ins, else one more than the highest of them. */
  level: Int32Array;
  /** The instance that a node is part of, or `NONE`. */
  nodeInstance: Int32Array;
}

/** A network while it is being built, with its nodes in any order. The first two are 0 and X. */
export class NetworkDraft {
  nodeCount = 0;
  edgeCount = 0;
  readonly kind: Uint8Array;
  readonly column: Int32Array;
  readonly nodeInstance: Int32Array;
  readonly firstFanin: Int32Array;
  readonly fanins: Int32Array;

  constructor(maxNodes: number, maxEdges: number) {
    this.kind = new Uint8Array(maxNodes);
    this.column = new Int32Array(maxNodes).fill(NONE);
    this.nodeInstance = new Int32Array(maxNodes);
    this.firstFanin = new Int32Array(maxNodes + 1);
    this.fanins = new Int32Array(maxEdges);
    this.reserve(NODE_ZERO, 0, NONE);
    this.reserve(NODE_UNKNOWN, 0, NONE);
  }

  /** Adds a node whose fan-ins are filled in later. */
  reserve(kind: number, faninCount: number, instance: number): number {
    const node = this.nodeCount++;
    this.kind[node] = kind;
    this.nodeInstance[node] = instance;
    this.firstFanin[node + 1] = this.edgeCount += faninCount;
    return node;
  }

  /** Adds a node and returns its literal. */
  add(kind: number, fanins: readonly number[]): number {
    this.fanins.set(fanins, this.edgeCount);
    return 2 * this.reserve(kind, fanins.length, NONE);
  }
}

const UNSEEN = -1;
const ON_PATH = -2;

/** Numbers the nodes depth first from `roots`, then the rest, so that a node sits near what it reads. */
export function orderNodes(
  draft: NetworkDraft,
  roots: Int32Array,
  onLoop: (path: Int32Array) => never,
): Int32Array {
  const { nodeCount, firstFanin, fanins } = draft;
  const position = new Int32Array(nodeCount).fill(UNSEEN);
  const path = new Int32Array(nodeCount);
  const nextEdge = firstFanin.slice();
  let placed = 0;
  while (placed < CONSTANT_NODES) position[placed] = placed++;
  for (let index = 0; index < roots.length + nodeCount && placed < nodeCount; index++) {
    const root = index < roots.length ? roots[index] : index - roots.length;
    if (position[root] !== UNSEEN) continue;
    path[0] = root;
    position[root] = ON_PATH;
    for (let depth = 0; depth >= 0;) {
      const node = path[depth];
      if (nextEdge[node] === firstFanin[node + 1]) {
        position[node] = placed++;
        depth--;
        continue;
      }
      const fanin = fanins[nextEdge[node]++] >> 1;
      if (position[fanin] === ON_PATH) onLoop(path.subarray(path.indexOf(fanin), depth + 1));
      if (position[fanin] !== UNSEEN) continue;
      position[fanin] = ON_PATH;
      path[++depth] = fanin;
    }
  }
  return position;
}

export function finishNetwork(draft: NetworkDraft, position: Int32Array): Network {
  const { nodeCount, edgeCount } = draft;
  const draftNode = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) draftNode[position[node]] = node;
  const kind = new Uint8Array(nodeCount);
  const [column, level, nodeInstance] = [0, 1, 2].map(() => new Int32Array(nodeCount));
  const [fanins, fanoutNodes, fanoutEdges] = [0, 1, 2].map(() => new Int32Array(edgeCount));
  const [firstFanin, firstFanout] = [0, 1].map(() => new Int32Array(nodeCount + 1));
  for (let node = 0, edge = 0; node < nodeCount; node++) {
    const source = draftNode[node];
    kind[node] = draft.kind[source];
    column[node] = draft.column[source];
    nodeInstance[node] = draft.nodeInstance[source];
    for (let from = draft.firstFanin[source]; from < draft.firstFanin[source + 1]; from++) {
      const fanin = position[draft.fanins[from] >> 1];
      fanins[edge++] = 2 * fanin + (draft.fanins[from] & 1);
      firstFanout[fanin]++;
      if (level[fanin] >= level[node]) level[node] = level[fanin] + 1;
    }
    firstFanin[node + 1] = edge;
  }
  // Each list is filled from its end, which leaves `firstFanout` at its start.
  for (let node = 1; node <= nodeCount; node++) firstFanout[node] += firstFanout[node - 1];
  for (let edge = edgeCount - 1, node = nodeCount - 1; edge >= 0; edge--) {
    while (firstFanin[node] > edge) node--;
    const fanout = --firstFanout[fanins[edge] >> 1];
    fanoutNodes[fanout] = node;
    fanoutEdges[fanout] = edge;
  }
  return {
    nodeCount,
    kind,
    column,
    firstFanin,
    fanins,
    firstFanout,
    fanoutNodes,
    fanoutEdges,
    level,
    nodeInstance,
  };
}

export function uploadNetwork(core: Core, network: Network): Struct<'LogicNetwork'> {
  return core.struct('LogicNetwork', {
    nodeCount: network.nodeCount,
    kind: core.copy(Uint8Array, network.kind),
    column: core.copy(Int32Array, network.column),
    firstFanin: core.copy(Int32Array, network.firstFanin),
    fanins: core.copy(Int32Array, network.fanins),
    firstFanout: core.copy(Int32Array, network.firstFanout),
    fanoutNodes: core.copy(Int32Array, network.fanoutNodes),
    fanoutEdges: core.copy(Int32Array, network.fanoutEdges),
  });
}
