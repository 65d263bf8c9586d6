// Expands the data paths into nodes, from ports, registers and clocks used as data.
import { EARLY, LATCH_DATA_ARC, LAUNCH_ARC, NO_ARC, SOURCE_NODE, TRISTATE_ARC } from '#core/interface';
import { entryOf } from '../../design/grouping';
import { EDGES } from '../../design/library';
import { NONE } from '../../design/netlist';
import { BOUNDS, edgeBound } from './bounds';
import { allowsEdge } from './cell-arcs';
import type { ClockNetwork } from './clock-network';
import { clockEdgeId, edgeOfClockEdge } from './clocks';
import { DataTags } from './data-tags';
import type { DelayGraph } from './delay-graph';
import { wireOf, type EdgeStyles } from './edge-styles';
import { FALSE_PATH, type Exceptions } from './exceptions';
import { endsPaths, startsPaths } from './path-ends';
import { NO_NODES, siteOfPin, type NodeRange, type PathNodes } from './path-nodes';
import type { PortDelay } from './port-delays';

/** The first step of a path: from a clock node or the source, along an arc or none, after a fixed delay by bound. */
interface Start {
  /** The pins that -from can name, and the edge there. */
  fromPins: number[];
  fromEdge: number;
  clockEdge: number;
  node: number;
  arc: number;
  /** The pin reached, and the edge there. */
  pin: number;
  edge: number;
  isClock?: boolean;
  fromTimeZero?: boolean;
  offsetNs?: number[];
  /** The part of `offsetNs` that is not clock latency. */
  latencyFreeOffsetNs?: number[];
}

export class DataPaths {
  readonly tags: DataTags;
  /** Pins inside the logic at which a delay limit ends. */
  readonly innerEnds = new Set<number>();
  /** By latch data pin, its edge and the opening clock node: where borrowed time leaves the latch. */
  readonly borrowNodes = new Map<string, number>();
  readonly firstNode: Int32Array;
  readonly endNode: Int32Array;
  /** Pins inside the logic at which a delay limit starts. */
  private readonly innerStarts = new Set<number>();
  /** 1 for pins at which paths start or stop, and which therefore have nodes of their own. */
  readonly isBoundary: Uint8Array;
  private readonly arriving = new Map<number, NodeRange>();
  private readonly leaving = new Map<number, NodeRange>();
  private readonly hasDelayLimits: boolean;

  constructor(
    private readonly graph: DelayGraph,
    private readonly nodes: PathNodes,
    private readonly styles: EdgeStyles,
    private readonly clockNetwork: ClockNetwork,
    private readonly exceptions: Exceptions,
    private readonly inputDelays: Map<number, PortDelay[]>,
  ) {
    const { connectivity, netlist } = graph;
    this.tags = new DataTags(exceptions);
    this.firstNode = new Int32Array(graph.order.length);
    this.endNode = new Int32Array(graph.order.length);
    this.hasDelayLimits = this.findInnerLimits();
    this.isBoundary = new Uint8Array(connectivity.pinVertex.length);
    netlist.ports.forEach(({ direction }, port) => (this.isBoundary[port] = Number(direction !== 'output')));
    const hasBoundary = new Uint8Array(connectivity.vertexCount);
    for (const pins of [
      clockNetwork.originsAt.keys(),
      inputDelays.keys(),
      this.innerStarts,
      this.innerEnds,
    ]) {
      for (const pin of pins) this.isBoundary[pin] = 1;
    }
    for (let pin = 0; pin < netlist.pinNet.length; pin++) {
      if (this.isTwoWay(pin)) this.isBoundary[pin] = 1;
      if (this.isBoundary[pin]) hasBoundary[connectivity.pinVertex[pin]] = 1;
    }

    for (let position = 0; position < connectivity.vertexCount; position++) {
      const vertex = graph.order[position];
      if (hasBoundary[vertex]) this.expandWithBoundaries(vertex);
      else {
        for (let pin = connectivity.firstDriver[vertex]; pin !== NONE; pin = connectivity.nextDriver[pin])
          this.proposeArcs(pin);
        this.flushVertex(vertex);
      }
    }
  }

  /** The nodes that end at `pin`, made on first use. */
  nodesEndingAt(pin: number): NodeRange {
    return entryOf(this.arriving, pin, () => {
      const vertex = this.graph.connectivity.pinVertex[pin];
      if (vertex === NONE) return NO_NODES;
      const isLoad = this.graph.netlist.pinInstance[pin] === NONE || !this.graph.connectivity.isDriver(pin);
      return this.reach(pin, { first: this.firstNode[vertex], end: this.endNode[vertex] }, isLoad);
    });
  }

  /** Known once the checks are built. */
  isEndpoint(pin: number): boolean {
    return this.arriving.has(pin);
  }

  private reach(pin: number, { first, end }: NodeRange, isLoad: boolean): NodeRange {
    for (let from = first; from < end; from++) {
      const edge = this.nodes.edgeOf(from);
      const wire = isLoad ? wireOf(pin, edge) : NONE;
      const tag = isLoad ? this.tags.through(this.nodes.tagOf(from), pin, edge) : this.nodes.tagOf(from);
      if (tag === FALSE_PATH || !allowsEdge(this.graph.pinStates[pin], edge)) continue;
      this.nodes.propose(tag, edge, from, NO_ARC, wire, this.styleOf(tag, NO_ARC, wire, edge));
    }
    return this.nodes.flushRange(siteOfPin(pin));
  }

  /** An inout port, or an inout pin with arcs. What it drives never comes back in through it. */
  private isTwoWay(pin: number): boolean {
    const { connectivity, netlist, pinArcCount } = this.graph;
    return connectivity.isInout[pin] === 1 && (netlist.pinInstance[pin] === NONE || pinArcCount[pin] > 0);
  }

  private findInnerLimits(): boolean {
    const { graph } = this;
    const limits = this.exceptions.rules.filter(({ exception }) => exception && 'delayNs' in exception);
    const isPort = (pin: number): boolean => graph.netlist.pinInstance[pin] === NONE;
    for (const { selection } of limits) {
      for (const pin of graph.objects.pinsOf(selection.from?.objects ?? [])) {
        if (!isPort(pin) && !startsPaths(graph.netlist, pin)) this.innerStarts.add(pin);
      }
      for (const pin of graph.objects.pinsOf(selection.to?.objects ?? [])) {
        if (!isPort(pin) && !endsPaths(graph.netlist, pin)) this.innerEnds.add(pin);
      }
    }
    return limits.length > 0;
  }

  styleOf(tag: number, arc: number, wire: number, edge: number, offsetNs?: number[]): number {
    return this.styles.timed(arc, wire, edge, this.tags.all[tag].isClock, offsetNs);
  }

  flushVertex(vertex: number): void {
    this.firstNode[vertex] = this.nodes.flush(vertex);
    this.endNode[vertex] = this.nodes.count;
  }

  private expandWithBoundaries(vertex: number): void {
    const { connectivity } = this.graph;
    const drivers = connectivity.driversOf(vertex);
    for (const driver of drivers.filter((pin) => this.innerEnds.has(pin))) {
      this.proposeArcs(driver);
      this.arriving.set(driver, this.nodes.flushRange(siteOfPin(driver)));
    }
    for (const driver of drivers) this.proposeDriver(driver);
    this.flushVertex(vertex);
    for (const reader of drivers.filter((pin) => this.isTwoWay(pin) && !this.innerEnds.has(pin))) {
      const first = this.nodes.count;
      for (const driver of drivers.filter((pin) => pin !== reader)) {
        this.proposeDriver(driver);
        this.nodes.flush(siteOfPin(driver));
      }
      this.arriving.set(reader, this.reach(reader, { first, end: this.nodes.count }, true));
    }
    for (const load of connectivity.loadsOf(vertex)) {
      if (!this.isBoundary[load] || (drivers.includes(load) && !this.isTwoWay(load))) continue;
      const { first, end } = this.nodesEndingAt(load);
      for (let from = first; from < end && !this.stopsPaths(load); from++) {
        this.nodes.propose(
          this.nodes.tagOf(from),
          this.nodes.edgeOf(from),
          from,
          NO_ARC,
          NONE,
          this.styles.ideal,
        );
      }
      this.proposeStarts(load);
      this.leaving.set(load, this.nodes.flushRange(siteOfPin(load)));
      // A clock that is defined on an output port is what leaves through it.
      if (this.clockNetwork.originsAt.has(load)) this.arriving.set(load, NO_NODES);
    }
  }

  private proposeDriver(pin: number): void {
    if (!this.stopsPaths(pin)) this.proposeArcs(pin);
    if (this.isBoundary[pin]) this.proposeStarts(pin);
  }

  private stopsPaths(pin: number): boolean {
    return this.clockNetwork.originsAt.has(pin) || this.innerStarts.has(pin) || this.innerEnds.has(pin);
  }

  private proposeArcs(pin: number): void {
    const { graph, nodes, tags } = this;
    const { templates } = graph;
    const firstTemplate = graph.pinFirstTemplate[pin];
    for (let index = 0; index < graph.pinArcCount[pin]; index++) {
      const template = firstTemplate + index;
      const kind = templates.kind.items[template];
      const arc = graph.pinFirstArc[pin] + index;
      const fromPin = pin + templates.fromOffset.items[template];
      const fromEdge = templates.fromEdge.items[template];
      const toEdge = templates.toEdge.items[template];
      if (kind === LAUNCH_ARC) this.proposeLaunch(arc, fromPin, fromEdge, pin, toEdge);
      else if (kind === LATCH_DATA_ARC) this.proposeBorrowing(arc, fromPin, fromEdge, pin, toEdge);
      const source = graph.connectivity.pinVertex[fromPin];
      if (kind > TRISTATE_ARC || source === NONE) continue;

      const own = this.isBoundary[fromPin] ? this.leaving.get(fromPin) : undefined;
      const wire = own ? NONE : wireOf(fromPin, fromEdge);
      const end = own ? own.end : this.endNode[source];
      for (let from = own ? own.first : this.firstNode[source]; from < end; from++) {
        if (nodes.edgeOf(from) !== fromEdge) continue;
        const atInput = own ? nodes.tagOf(from) : tags.through(nodes.tagOf(from), fromPin, fromEdge);
        const tag = tags.through(atInput, pin, toEdge);
        if (tag !== FALSE_PATH)
          nodes.propose(tag, toEdge, from, arc, wire, this.styleOf(tag, arc, wire, toEdge));
      }
    }
  }

  private proposeLaunch(arc: number, clockPin: number, fromEdge: number, pin: number, edge: number): void {
    const clockNodes = this.clockNetwork.nodesAt(clockPin, fromEdge);
    const fromPins = [clockPin];
    for (const node of clockNodes) {
      this.propose({
        fromPins,
        fromEdge,
        clockEdge: this.clockNetwork.tagOf(node).clockEdge,
        node,
        arc,
        pin,
        edge,
      });
    }
    if (clockNodes.length > 0 || !this.hasDelayLimits) return;
    this.propose({ fromPins, fromEdge, clockEdge: NONE, node: SOURCE_NODE, arc, pin, edge });
  }

  /** Borrowed time leaves a latch as a new path of the clock that opens it. */
  private proposeBorrowing(arc: number, dataPin: number, dataEdge: number, pin: number, edge: number): void {
    const opening = this.graph.arcsInto(pin).find(({ shape }) => shape.kind === LAUNCH_ARC);
    if (!opening) return;
    const { fromPin: enablePin, shape } = opening;
    for (const openNode of this.clockNetwork.nodesAt(enablePin, shape.fromEdge)) {
      const { clockEdge } = this.clockNetwork.tagOf(openNode);
      const node = entryOf(this.borrowNodes, borrowKey(dataPin, dataEdge, openNode), () =>
        this.nodes.addBare(siteOfPin(dataPin), 0, dataEdge),
      );
      this.propose({
        fromPins: [enablePin, dataPin],
        fromEdge: shape.fromEdge,
        clockEdge,
        node,
        arc,
        pin,
        edge,
      });
    }
  }

  private proposeStarts(pin: number): void {
    const { clockNetwork } = this;
    const delays = this.inputDelays.get(pin) ?? [];
    const origins = clockNetwork.originsAt.get(pin) ?? [];
    const isPort = this.graph.netlist.pinInstance[pin] === NONE;
    const isUnclockedStart = isPort && delays.length + origins.length === 0 && this.hasDelayLimits;
    for (const edge of EDGES.filter((each) => allowsEdge(this.graph.pinStates[pin], each))) {
      const start = { fromPins: [pin], fromEdge: edge, arc: clockNetwork.portArc(pin, edge), pin, edge };
      if (isUnclockedStart || this.innerStarts.has(pin))
        this.propose({ ...start, clockEdge: NONE, node: SOURCE_NODE });
      for (const { clock, node } of origins.filter((origin) => origin.edge === edge)) {
        this.propose({ ...start, clockEdge: clockEdgeId(clock, edge), node, isClock: true });
      }
      for (const { clockEdge, delayNs, statement } of delays) {
        // A bound that no command set starts no path.
        const ownNs = BOUNDS.map(
          (bound) => delayNs[edgeBound(edge, bound)] ?? (bound === EARLY ? Infinity : -Infinity),
        );
        const { node, latencyNs } =
          clockEdge === NONE
            ? { node: SOURCE_NODE, latencyNs: [0, 0] }
            : clockNetwork.portReference(
                clockNetwork.clockOf(clockEdge),
                edgeOfClockEdge(clockEdge),
                statement,
              );
        const offsetNs = ownNs.map((valueNs, bound) => valueNs + latencyNs[bound]);
        this.propose({
          ...start,
          clockEdge,
          node,
          offsetNs,
          latencyFreeOffsetNs: ownNs,
          fromTimeZero: clockEdge === NONE,
        });
      }
    }
  }

  private propose(start: Start): void {
    const { fromPins, fromEdge, clockEdge, arc, pin, edge, isClock = false, fromTimeZero = false } = start;
    const { tags, exceptions } = this;
    const state = exceptions.start(fromPins, fromEdge, clockEdge);
    const proposeFrom = (node: number, latencyFree: boolean, offsetNs: number[] | undefined): void => {
      const atStart = tags.idOf({ clockEdge, state, latencyFree, isClock, fromTimeZero });
      const tag = tags.through(
        fromPins[0] === pin ? atStart : tags.through(atStart, fromPins[0], fromEdge),
        pin,
        edge,
      );
      if (tag !== FALSE_PATH)
        this.nodes.propose(tag, edge, node, arc, NONE, this.styleOf(tag, arc, NONE, edge, offsetNs));
    };
    if (state === FALSE_PATH) return;
    proposeFrom(start.node, false, start.offsetNs);
    if (exceptions.mayIgnoreLatency(state)) proposeFrom(SOURCE_NODE, true, start.latencyFreeOffsetNs);
  }
}

export function borrowKey(dataPin: number, dataEdge: number, openNode: number): string {
  return `${dataPin} ${dataEdge} ${openNode}`;
}
