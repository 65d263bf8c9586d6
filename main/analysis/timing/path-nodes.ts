import { SOURCE_NODE } from '#core/interface';
import { NONE } from '../../design/netlist';
import type { Core } from '../../engine/core';
import { CoreList } from '../../engine/core-list';

/** Consecutive nodes. */
export interface NodeRange {
  first: number;
  end: number;
}

export const NO_NODES: NodeRange = { first: 0, end: 0 };

// A pending edge's fields.
const KEY = 0;
const FROM = 1;
const ARC = 2;
const WIRE = 3;
const STYLE = 4;
const PENDING_SIZE = 5;

/**
 * The nodes and edges of the path graph as it is built. Edges are proposed for one site at a time;
 * `flush` then makes a node for each distinct tag and edge that they lead to.
 */
export class PathNodes {
  /** `2 * tag + edge`. Clock nodes and data nodes number their tags apart. */
  readonly key: CoreList<Int32Array>;
  readonly site: CoreList<Int32Array>;
  readonly firstEdge: CoreList<Int32Array>;
  readonly edgeFrom: CoreList<Int32Array>;
  readonly edgeArc: CoreList<Int32Array>;
  readonly edgeWire: CoreList<Int32Array>;
  readonly edgeStyle: CoreList<Int32Array>;

  private pending = new Int32Array(1024);
  private pendingEnd = 0;
  /** By key: the newest node with it. */
  private nodeOfKey = new Int32Array(64);

  constructor(core: Core, expectedNodes: number, expectedEdges: number) {
    this.key = new CoreList(core, Int32Array, expectedNodes);
    this.site = new CoreList(core, Int32Array, expectedNodes);
    this.firstEdge = new CoreList(core, Int32Array, expectedNodes);
    this.edgeFrom = new CoreList(core, Int32Array, expectedEdges);
    this.edgeArc = new CoreList(core, Int32Array, expectedEdges);
    this.edgeWire = new CoreList(core, Int32Array, expectedEdges);
    this.edgeStyle = new CoreList(core, Int32Array, expectedEdges);
    this.firstEdge.push(SOURCE_NODE);
    this.addBare(NONE, 0, 0);
  }

  get count(): number {
    return this.key.length;
  }

  tagOf(node: number): number {
    return this.key.items[node] >> 1;
  }

  edgeOf(node: number): number {
    return this.key.items[node] & 1;
  }

  /** A node without edges, whose arrival is set from outside. */
  addBare(site: number, tag: number, edge: number): number {
    this.site.push(site);
    this.firstEdge.push(this.edgeFrom.length);
    return this.key.push(2 * tag + edge);
  }

  propose(tag: number, edge: number, from: number, arc: number, wire: number, style: number): void {
    if (this.pendingEnd + PENDING_SIZE > this.pending.length) this.pending = doubled(this.pending);
    const key = 2 * tag + edge;
    while (key >= this.nodeOfKey.length) this.nodeOfKey = doubled(this.nodeOfKey);
    const { pending, pendingEnd } = this;
    pending[pendingEnd + KEY] = key;
    pending[pendingEnd + FROM] = from;
    pending[pendingEnd + ARC] = arc;
    pending[pendingEnd + WIRE] = wire;
    pending[pendingEnd + STYLE] = style;
    this.pendingEnd += PENDING_SIZE;
  }

  /** Returns the first new node; they run up to `count`. */
  flush(site: number): number {
    const { pending, pendingEnd, nodeOfKey, edgeFrom, edgeArc, edgeWire, edgeStyle } = this;
    const first = this.count;
    if (pendingEnd === 0) return first;

    // A counting sort, in which each node's closing entry of `firstEdge` is its count and then its cursor.
    for (let at = 0; at < pendingEnd; at += PENDING_SIZE) {
      const key = pending[at + KEY];
      if (nodeOfKey[key] < first) {
        nodeOfKey[key] = this.key.push(key);
        this.site.push(site);
        this.firstEdge.push(0);
      }
      this.firstEdge.items[nodeOfKey[key] + 1]++;
    }
    const cursors = this.firstEdge.items;
    let nextEdge = edgeFrom.length;
    for (let node = first; node < this.count; node++) {
      const edgeCount = cursors[node + 1];
      cursors[node + 1] = nextEdge;
      nextEdge += edgeCount;
    }
    edgeFrom.extendTo(nextEdge);
    edgeArc.extendTo(nextEdge);
    edgeWire.extendTo(nextEdge);
    edgeStyle.extendTo(nextEdge);
    for (let at = 0; at < pendingEnd; at += PENDING_SIZE) {
      const edge = cursors[nodeOfKey[pending[at + KEY]] + 1]++;
      edgeFrom.items[edge] = pending[at + FROM];
      edgeArc.items[edge] = pending[at + ARC];
      edgeWire.items[edge] = pending[at + WIRE];
      edgeStyle.items[edge] = pending[at + STYLE];
    }
    this.pendingEnd = 0;
    return first;
  }

  flushRange(site: number): NodeRange {
    return { first: this.flush(site), end: this.count };
  }

  /** Those of `range` with the given edge. */
  withEdge({ first, end }: NodeRange, edge: number): number[] {
    const found = [];
    for (let node = first; node < end; node++) if (this.edgeOf(node) === edge) found.push(node);
    return found;
  }
}

function doubled(array: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** A net's site is its vertex. A pin's own nodes have a negative one. */
export const siteOfPin = (pin: number): number => -2 - pin;
export const pinOfSite = (site: number): number => (site < NONE ? -2 - site : NONE);
